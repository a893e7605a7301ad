package dev.tickweave.history.repair;

import static java.util.Objects.requireNonNull;

import dev.tickweave.core.candle.CandleColumns;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.table.Tables;
import dev.tickweave.history.stores.IdSet;
import dev.tickweave.history.stores.InstrumentColumns;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The trade ids of some rows of {@code raw_trades}, by instrument. */
final class StoredIds {
    static final int ID = Tables.RAW_TRADES.indexOf("trade_id");
    static final int TIME = Tables.RAW_TRADES.indexOf("trade_time");
    static final int ORIGIN = Tables.RAW_TRADES.indexOf("origin");
    private static final int COUNT = Tables.RAW_TRADES.indexOf("trade_count");

    private final InstrumentColumns instruments = new InstrumentColumns(Tables.RAW_TRADES);
    private final Map<Instrument, IdSet> ids = new HashMap<>();

    /** Says whether any of the row's ids was new. */
    boolean add(@Nullable Object[] raw) {
        return raw[ID] instanceof Long id
                && ids.computeIfAbsent(instruments.of(raw), unused -> new IdSet())
                        .add(id, id + (Long) requireNonNull(raw[COUNT]) - 1);
    }

    /** Whether every trade of this whole candle is here. */
    boolean hasTradesOf(@Nullable Object[] candle) {
        IdSet held = ids.get(CandleColumns.instrument(candle));
        return held != null
                && candle[CandleColumns.FIRST_TRADE_ID] instanceof Long first
                && candle[CandleColumns.LAST_TRADE_ID] instanceof Long last
                && held.covers(first, last);
    }
}
