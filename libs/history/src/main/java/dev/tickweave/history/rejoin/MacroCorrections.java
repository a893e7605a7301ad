package dev.tickweave.history.rejoin;

import static java.util.Objects.requireNonNull;

import dev.tickweave.core.macro.Frequency;
import dev.tickweave.core.macro.KnownBy;
import dev.tickweave.core.macro.MacroValue;
import dev.tickweave.core.macro.StoredTimes;
import dev.tickweave.core.table.Tables;
import dev.tickweave.history.stores.Days;
import dev.tickweave.lake.RowSource;
import dev.tickweave.rules.context.ContextChange;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Makes the rows of {@code macro} what they would be if they arrived today, with the dated releases first. Times follow
 * the release schedules, and an estimate that a dated release repeats is dropped.
 */
public final class MacroCorrections {
    private static final int KNOWN = Tables.MACRO.indexOf("known_at");
    private static final int FREQUENCY = Tables.MACRO.indexOf("frequency");

    private final List<@Nullable Object[]> rows = new ArrayList<>();
    private final Days affected = new Days();

    public MacroCorrections(RowSource stored) {
        Set<List<Object>> dated = new HashSet<>();
        stored.forEach(row -> {
            MacroValue value = valueOf(row);
            if (value.knownBy() != KnownBy.ESTIMATE) {
                dated.add(figureOf(value));
            }
        });
        List<MacroValue> values = new ArrayList<>();
        stored.forEach(row -> {
            MacroValue value = valueOf(row);
            if (value.knownBy() == KnownBy.ESTIMATE && dated.contains(figureOf(value))) {
                affected.add(value.knownMicros(), Long.MAX_VALUE);
            } else {
                rows.add(row);
                values.add(value);
            }
        });
        List<MacroValue> corrected = StoredTimes.corrected(values);
        for (int i = 0; i < values.size(); i++) {
            long was = values.get(i).knownMicros();
            long now = corrected.get(i).knownMicros();
            if (was != now) {
                rows.get(i)[KNOWN] = now;
                affected.add(Math.min(was, now), Long.MAX_VALUE);
            }
        }
    }

    /** The whole table. */
    public RowSource rows() {
        return rows::forEach;
    }

    /** The days whose joins the corrections may change. */
    public Days affected() {
        return affected;
    }

    private static MacroValue valueOf(@Nullable Object[] row) {
        ContextChange.ReleaseKnown release = ContextRows.release(row);
        return new MacroValue(
                release.indicator(),
                LocalDate.ofEpochDay(release.epochDay()),
                release.value(),
                Frequency.parse((String) requireNonNull(row[FREQUENCY])),
                release.knownMicros(),
                release.estimated() ? KnownBy.ESTIMATE : KnownBy.RELEASE,
                null);
    }

    private static List<Object> figureOf(MacroValue value) {
        return List.of(value.indicator(), value.date(), value.value());
    }
}
