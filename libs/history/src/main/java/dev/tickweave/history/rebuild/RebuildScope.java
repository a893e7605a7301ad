package dev.tickweave.history.rebuild;

import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.table.Table;
import dev.tickweave.history.stores.InstrumentColumns;
import java.util.function.LongPredicate;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link Rebuild} covers.
 *
 * @param fedDays the days on which these instruments may have a record
 * @param tradeDays the days whose {@code enriched_trades} may be wrong
 * @param forgotten the time that has just been taken back; null in a repair, where any time may be damaged
 */
public record RebuildScope(
        Predicate<Instrument> instruments,
        LongPredicate fedDays,
        LongPredicate tradeDays,
        @Nullable Span forgotten) {
    public static final RebuildScope EVERYTHING = new RebuildScope(instrument -> true, day -> true, day -> true, null);

    /** {@code [from, to)}. */
    public record Span(long fromMicros, long toMicros) {}

    /** Whether some time from the first to the last, inclusive, has been taken back. */
    boolean forgets(long firstMicros, long lastMicros) {
        return forgotten != null && firstMicros < forgotten.toMicros() && lastMicros >= forgotten.fromMicros();
    }

    boolean isRepair() {
        return forgotten == null;
    }

    Predicate<@Nullable Object[]> rowsOf(Table table) {
        InstrumentColumns columns = new InstrumentColumns(table);
        return row -> columns.hasOne(row) && instruments.test(columns.of(row));
    }
}
