package dev.tickweave.history.rejoin;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tickweave.core.table.Tables;
import dev.tickweave.lake.RowSource;
import dev.tickweave.rules.context.ContextChange;
import dev.tickweave.rules.context.Headline;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Rows of {@code news} and {@code macro}, as the rules hold them. */
public final class ContextRows {
    private ContextRows() {}

    public static Headline headline(@Nullable Object[] row) {
        Function<String, @Nullable Object> column = name -> row[Tables.NEWS.indexOf(name)];
        List<?> assets = (List<?>) column.apply("assets");
        return new Headline(
                (String) requireNonNull(column.apply("news_id")),
                (String) requireNonNull(column.apply("title")),
                (String) column.apply("source"),
                (String) column.apply("url"),
                (Long) requireNonNull(column.apply("published_at")),
                (Long) requireNonNull(column.apply("known_at")),
                (Double) column.apply("sentiment"),
                assets == null
                        ? List.of()
                        : assets.stream().map(String.class::cast).toList(),
                (String) requireNonNullElse(column.apply("story_id"), requireNonNull(column.apply("news_id"))));
    }

    public static List<ContextChange.ReleaseKnown> releases(RowSource rows) {
        List<ContextChange.ReleaseKnown> releases = new ArrayList<>();
        rows.forEach(row -> releases.add(release(row)));
        return releases;
    }

    static ContextChange.ReleaseKnown release(@Nullable Object[] row) {
        Function<String, Object> column = name -> requireNonNull(row[Tables.MACRO.indexOf(name)], name);
        return new ContextChange.ReleaseKnown(
                (String) column.apply("indicator"),
                ((LocalDate) column.apply("date")).toEpochDay(),
                (Long) column.apply("known_at"),
                ((BigDecimal) column.apply("value")).stripTrailingZeros(),
                (Boolean) column.apply("estimated"));
    }
}
