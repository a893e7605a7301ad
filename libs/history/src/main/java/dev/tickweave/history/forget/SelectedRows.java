package dev.tickweave.history.forget;

import static java.util.Objects.requireNonNull;

import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.table.Table;
import dev.tickweave.history.rejoin.Arrivals;
import dev.tickweave.history.stores.Days;
import dev.tickweave.history.stores.InstrumentColumns;
import dev.tickweave.lake.LakeReader;
import dev.tickweave.lake.RowFilter;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What the lake holds of a {@link Selection}.
 *
 * @param rows how many, for each table that has any
 * @param instruments those that they are about
 * @param affected the days whose joins they bear on
 */
public record SelectedRows(Map<String, Long> rows, Set<Instrument> instruments, Days affected) {
    /** Reads the lake, and changes nothing. */
    public static SelectedRows in(LakeReader lake, Selection selection) {
        Map<String, Long> rows = new LinkedHashMap<>();
        Set<Instrument> instruments = new TreeSet<>(Comparator.comparing(Instrument::key));
        Arrivals context = new Arrivals(Long.MAX_VALUE);
        Days days = new Days();
        for (Table declared : selection.tables()) {
            lake.table(declared.name()).ifPresent(stored -> {
                Table table = stored.declaration();
                Predicate<@Nullable Object[]> selected = selection.rowsOf(table);
                InstrumentColumns columns = selection.isOfInstruments() ? new InstrumentColumns(table) : null;
                int time = table.indexOf(table.timeColumn());
                RowFilter filter = table.is(Table.Trait.PARTITIONED)
                        ? new RowFilter(selection.symbol(), selection.fromMicros(), selection.toMicros())
                        : RowFilter.ALL;
                stored.read(filter, row -> {
                    if (!selected.test(row)) {
                        return;
                    }
                    rows.merge(table.name(), 1L, Long::sum);
                    if (columns == null) {
                        context.add(table, row);
                    } else {
                        instruments.add(columns.of(row));
                        long micros = (Long) requireNonNull(row[time]);
                        if (!days.test(micros)) {
                            days.add(micros, micros + 1);
                        }
                    }
                });
            });
        }
        return new SelectedRows(
                rows, instruments, days.addAll(context.tradeDays(Days.all())).widened());
    }
}
