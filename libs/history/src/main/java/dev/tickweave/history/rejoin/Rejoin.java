package dev.tickweave.history.rejoin;

import static java.util.Objects.requireNonNull;

import dev.tickweave.core.table.Tables;
import dev.tickweave.core.time.Micros;
import dev.tickweave.history.stores.DayProgress;
import dev.tickweave.history.stores.Stores;
import dev.tickweave.lake.RowSource;
import java.util.List;
import java.util.NavigableSet;
import java.util.function.LongPredicate;

/** Works out again, a day at a time, everything that ties stored trades and candles to news and macro values. */
public final class Rejoin {
    private final Stores stores;
    private final StoredContext context;
    private final DayProgress progress;

    public Rejoin(Stores stores, StoredContext context, DayProgress progress) {
        this.stores = stores;
        this.context = context;
        this.progress = progress;
    }

    /**
     * Days are named by their first microsecond.
     *
     * @param tradeDays the days whose trades and pairs are joined
     * @param candleDays the days whose candles, impacts and alerts are
     */
    public void run(LongPredicate tradeDays, LongPredicate candleDays) {
        NavigableSet<Long> days = storedDays();
        days.removeIf(day -> !tradeDays.test(day) && !candleDays.test(day));
        StoredImpacts impacts = new StoredImpacts(stores);
        progress.forEach("Joining again", days, day -> {
            RowJoins joins = context.on(day);
            if (tradeDays.test(day)) {
                RowSource trades = stores.rows(Tables.ENRICHED_TRADES, day);
                stores.replace(Tables.TRADE_NEWS_PAIRS, day, joins.pairs(trades));
                stores.replace(Tables.ENRICHED_TRADES, day, joins.trades(trades));
            }
            if (candleDays.test(day)) {
                stores.replace(Tables.CANDLES, day, joins.candles(stores.rows(Tables.CANDLES, day)));
                stores.replace(Tables.NEWS_IMPACT, day, impacts.on(day, joins)::forEach);
            }
            Long next = days.higher(day);
            if (next == null || !joins.covers(next)) {
                RowSource alerts = stores.rows(Tables.ALERTS, Stores.UNDATED);
                stores.replace(Tables.ALERTS, Stores.UNDATED, joins.alerts(alerts, candleDays));
            }
        });
    }

    private NavigableSet<Long> storedDays() {
        NavigableSet<Long> days = stores.days(Tables.ENRICHED_TRADES, Tables.TRADE_NEWS_PAIRS, Tables.NEWS_IMPACT);
        // An article just before the first candle, or just after the last, has an impact row too.
        stores.days(Tables.CANDLES).forEach(day -> days.addAll(List.of(day - Micros.DAY, day, day + Micros.DAY)));
        stores.columns(Tables.ALERTS, Stores.UNDATED, "event_time")
                .forEach(row -> days.add(Micros.floor((Long) requireNonNull(row[0]), Micros.DAY)));
        return days;
    }
}
