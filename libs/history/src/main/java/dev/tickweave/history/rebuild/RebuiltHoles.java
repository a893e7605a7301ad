package dev.tickweave.history.rebuild;

import static java.util.Objects.requireNonNull;

import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.signal.Signal;
import dev.tickweave.core.table.Table;
import dev.tickweave.core.table.Tables;
import dev.tickweave.history.stores.InstrumentColumns;
import dev.tickweave.lake.RowSource;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The rows of {@code gaps} that a rebuild ends with, beside the stored ones. */
final class RebuiltHoles {
    private static final Table GAPS = Tables.GAPS;
    private static final int FIRST_ID = GAPS.indexOf("first_id");
    private static final int LAST_ID = GAPS.indexOf("last_id");
    private static final int STATUS = GAPS.indexOf("status");
    private static final int END = GAPS.indexOf("end_time");
    private static final int REASON = GAPS.indexOf("reason");

    private final RowSource stored;
    private final Predicate<@Nullable Object[]> inScope;
    private final InstrumentColumns instruments = new InstrumentColumns(GAPS);
    private final Map<List<Object>, @Nullable Object[]> rebuilt = new LinkedHashMap<>();

    RebuiltHoles(RowSource stored, RebuildScope scope, long retainedFromMicros) {
        this.stored = stored;
        int start = GAPS.indexOf("start_time");
        this.inScope = scope.rowsOf(GAPS).and(row -> (Long) requireNonNull(row[start]) >= retainedFromMicros);
    }

    void add(@Nullable Object[] row) {
        rebuilt.compute(keyOf(row), (key, old) -> isHoleInIds(row) ? row : null);
    }

    boolean has(Instrument instrument, long firstId) {
        return rebuilt.containsKey(List.of(instrument, firstId));
    }

    /** What the venues once said of the stored holes, which no trade shows: that one ends the record, or cannot be filled. */
    List<Signal.AboutInstrument> signals() {
        List<Signal.AboutInstrument> signals = new ArrayList<>();
        stored.filter(inScope).filter(RebuiltHoles::isHoleInIds).forEach(row -> {
            long first = (Long) requireNonNull(row[FIRST_ID]);
            long last = (Long) requireNonNull(row[LAST_ID]);
            signals.add(new Signal.Missed(instruments.of(row), first, last, (Long) requireNonNull(row[END])));
            if ("unrecoverable".equals(row[STATUS])) {
                signals.add(new Signal.Unfillable(instruments.of(row), first, last, String.valueOf(row[REASON])));
            }
        });
        return signals;
    }

    /** The whole table. Repaired holes and holes in time are history, and stay. */
    RowSource rows() {
        return stored.filter(row -> !(inScope.test(row) && isHoleInIds(row)) && !rebuilt.containsKey(keyOf(row)))
                .followedBy(rebuilt.values()::forEach);
    }

    private static boolean isHoleInIds(@Nullable Object[] row) {
        return row[LAST_ID] != null && !"repaired".equals(row[STATUS]);
    }

    private List<Object> keyOf(@Nullable Object[] row) {
        return List.of(instruments.of(row), requireNonNull(row[FIRST_ID]));
    }
}
