package dev.tickweave.history.rebuild;

import static java.util.Objects.requireNonNull;

import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.table.Table;
import dev.tickweave.core.table.Tables;
import dev.tickweave.core.time.Micros;
import dev.tickweave.history.stores.InstrumentColumns;
import dev.tickweave.history.stores.RowSpool;
import dev.tickweave.history.stores.Stores;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The rows of {@code raw_trades} that the enricher did not refuse, in an order that does not depend on the files. */
final class AcceptedTicks {
    private static final Table RAW = Tables.RAW_TRADES;
    private static final int TIME = RAW.indexOf("trade_time");
    private static final int SENT = RAW.indexOf("kafka_timestamp");
    private static final int PARTITION = RAW.indexOf("kafka_partition");
    private static final int OFFSET = RAW.indexOf("kafka_offset");

    /** Only this much of a day is in memory at once. */
    private static final long SORTED_SPAN = 5 * Micros.MINUTE;

    /** Of two records of one trade, the one that arrived first stands. */
    private static final Comparator<@Nullable Object[]> ORDER =
            by(TIME).thenComparing(by(SENT)).thenComparing(by(PARTITION)).thenComparing(by(OFFSET));

    private final Stores stores;
    private final Set<List<@Nullable Object>> refused = new HashSet<>();

    AcceptedTicks(Stores stores) {
        this.stores = stores;
        stores.columns(Tables.DEAD_LETTERS, Stores.UNDATED, "topic", "partition", "offset", "kafka_timestamp")
                .filter(row -> Topics.TRADES.equals(row[0]))
                .forEach(row -> refused.add(Arrays.asList(row[1], row[2], row[3])));
    }

    /** Gives a day's wanted rows. Each instrument's come in time order. */
    void forEach(long day, Predicate<@Nullable Object[]> wanted, Consumer<@Nullable Object[]> each) {
        InstrumentColumns instruments = new InstrumentColumns(RAW);
        try (RowSpool spool = stores.newSpool(RAW)) {
            stores.rows(RAW, day)
                    .filter(wanted)
                    .filter(row -> refused.isEmpty()
                            || !refused.contains(Arrays.asList(row[PARTITION], row[OFFSET], row[SENT])))
                    .forEach(row -> spool.add(Micros.floor((Long) requireNonNull(row[TIME]), SORTED_SPAN), row));
            for (long span : spool.buckets()) {
                Map<Instrument, List<@Nullable Object[]>> rows = new LinkedHashMap<>();
                spool.rows(span)
                        .forEach(row -> rows.computeIfAbsent(instruments.of(row), unused -> new ArrayList<>())
                                .add(row));
                for (List<@Nullable Object[]> ofOne : rows.values()) {
                    ofOne.sort(ORDER);
                    ofOne.forEach(each);
                }
            }
        }
    }

    private static Comparator<@Nullable Object[]> by(int column) {
        return Comparator.comparingLong(row -> (Long) requireNonNull(row[column]));
    }
}
