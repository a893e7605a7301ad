package dev.tickweave.history.repair;

import static java.util.Objects.requireNonNull;

import dev.tickweave.core.candle.CandleColumns;
import dev.tickweave.core.market.IdKind;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.table.Tables;
import dev.tickweave.core.time.Micros;
import dev.tickweave.history.stores.IdSet;
import dev.tickweave.history.stores.InstrumentColumns;
import dev.tickweave.history.stores.RawColumns;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The trade ids of some rows of {@code raw_trades}, and how many trades each minute has, by instrument. */
final class StoredIds {
    private final InstrumentColumns instruments = new InstrumentColumns(Tables.RAW_TRADES);
    private final Map<Instrument, IdSet> ids = new HashMap<>();
    private final Map<Instrument, NavigableMap<Long, Long>> tradesByMinute = new HashMap<>();

    /** Says whether any of the row's ids was new. */
    boolean add(@Nullable Object[] raw) {
        if (!(raw[RawColumns.ID] instanceof Long id)) {
            return false;
        }
        Instrument instrument = instruments.of(raw);
        long count = (Long) requireNonNull(raw[RawColumns.COUNT]);
        long lastId = RawColumns.kindOf(raw[RawColumns.ID_KIND]) == IdKind.CONSECUTIVE ? id + count - 1 : id;
        boolean isNew = ids.computeIfAbsent(instrument, unused -> new IdSet()).add(id, lastId);
        if (isNew) {
            tradesByMinute
                    .computeIfAbsent(instrument, unused -> new TreeMap<>())
                    .merge(Micros.floor((Long) requireNonNull(raw[RawColumns.TIME]), Micros.MINUTE), count, Long::sum);
        }
        return isNew;
    }

    /** Whether there are as many trades here as this candle counts. */
    boolean hasTradesOf(@Nullable Object[] candle) {
        long held = tradesByMinute
                .getOrDefault(CandleColumns.instrument(candle), new TreeMap<>())
                .subMap(CandleColumns.startMicros(candle), (Long) requireNonNull(candle[CandleColumns.END]))
                .values()
                .stream()
                .mapToLong(Long::longValue)
                .sum();
        return held >= (Long) requireNonNull(candle[CandleColumns.TRADE_COUNT]);
    }
}
