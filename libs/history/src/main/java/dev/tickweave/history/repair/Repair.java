package dev.tickweave.history.repair;

import dev.tickweave.core.table.Table;
import dev.tickweave.core.table.Tables;
import dev.tickweave.history.stores.DayProgress;
import dev.tickweave.history.stores.Stores;
import java.util.List;
import java.util.Locale;
import java.util.NavigableSet;
import java.util.stream.Stream;

/** The first and last steps of a repair. Between them, everything is worked out again from the record. */
public record Repair(Stores stores, DayProgress progress) {
    private static final List<Table> WORKED_OUT =
            List.of(Tables.ENRICHED_TRADES, Tables.TRADE_NEWS_PAIRS, Tables.CANDLES, Tables.NEWS_IMPACT);

    /** Gathers in the lake, once each, every row of the record that either store has. Returns what is lost for good. */
    public List<String> gatherRecord() {
        Tables.ALL.stream()
                .filter(table -> table.is(Table.Trait.LAKE) && !table.key().isEmpty() && !WORKED_OUT.contains(table))
                .forEach(table -> new KeyedRows(stores, table).mend(progress));
        TradeRecord trades = new TradeRecord(stores);
        trades.mend(progress);
        // What was gathered must be safe in the lake before the rows that it came from are replaced.
        stores.commit();
        return trades.candlesWithoutTrades() == 0
                ? List.of()
                : List.of(String.format(
                        Locale.ROOT,
                        "No store has all the trades of %,d candles that were whole. They are kept, as reported",
                        trades.candlesWithoutTrades()));
    }

    /** Makes PostgreSQL hold what the lake does. */
    public void fillWarehouse(List<Table> declared) {
        Stream.concat(Tables.ALL.stream(), declared.stream())
                .filter(table -> table.is(Table.Trait.LAKE) && table.is(Table.Trait.WAREHOUSE))
                .forEach(table -> {
                    NavigableSet<Long> days = stores.days(table);
                    days.addAll(stores.warehouseDays(table));
                    days.removeIf(day -> table.is(Table.Trait.PER_RECORD) && day < stores.retainedFromMicros());
                    progress.forEach("Comparing " + table.name(), days, day -> stores.copyToWarehouse(table, day));
                });
    }
}
