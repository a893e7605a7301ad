package dev.tickweave.history.rebuild;

import static java.util.Objects.requireNonNull;

import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.market.IdKind;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.table.Table;
import dev.tickweave.core.table.Tables;
import dev.tickweave.core.time.Micros;
import dev.tickweave.history.stores.InstrumentColumns;
import dev.tickweave.history.stores.RawColumns;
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

    /** Only this much of a day is in memory at once. */
    private static final long SORTED_SPAN = 5 * Micros.MINUTE;

    /** Of two records of one trade, the one that arrived first stands. */
    private static final Comparator<@Nullable Object[]> ORDER = by(RawColumns.TIME)
            .thenComparing(by(RawColumns.SENT))
            .thenComparing(by(RawColumns.PARTITION))
            .thenComparing(by(RawColumns.OFFSET));

    private final Stores stores;
    private final Set<List<@Nullable Object>> refused = new HashSet<>();

    /** A few rising ids may look consecutive, and in time order those might come first. */
    private final Set<Instrument> rising = new HashSet<>();

    AcceptedTicks(Stores stores, Set<Long> days) {
        this.stores = stores;
        stores.columns(Tables.DEAD_LETTERS, Stores.UNDATED, "topic", "partition", "offset", "kafka_timestamp")
                .filter(row -> Topics.TRADES.equals(row[0]))
                .forEach(row -> refused.add(Arrays.asList(row[1], row[2], row[3])));
        for (long day : days) {
            stores.columns(RAW, day, "venue", "symbol", "id_kind", "kafka_partition", "kafka_offset", "kafka_timestamp")
                    .filter(row -> IdKind.RISING.label().equals(row[2]) && isAccepted(row[3], row[4], row[5]))
                    .forEach(row -> rising.add(new Instrument(String.valueOf(row[0]), String.valueOf(row[1]))));
        }
    }

    /** Gives a day's wanted rows. Each instrument's come in time order. */
    void forEach(long day, Predicate<@Nullable Object[]> wanted, Consumer<@Nullable Object[]> each) {
        InstrumentColumns instruments = new InstrumentColumns(RAW);
        try (RowSpool spool = stores.newSpool(RAW)) {
            stores.rows(RAW, day)
                    .filter(wanted)
                    .filter(row -> isAccepted(row[RawColumns.PARTITION], row[RawColumns.OFFSET], row[RawColumns.SENT]))
                    .forEach(row ->
                            spool.add(Micros.floor((Long) requireNonNull(row[RawColumns.TIME]), SORTED_SPAN), row));
            for (long span : spool.buckets()) {
                Map<Instrument, List<@Nullable Object[]>> rows = new LinkedHashMap<>();
                spool.rows(span)
                        .forEach(row -> rows.computeIfAbsent(instruments.of(row), unused -> new ArrayList<>())
                                .add(row));
                rows.forEach((instrument, ofOne) -> {
                    ofOne.sort(ORDER);
                    if (rising.contains(instrument)) {
                        ofOne.forEach(row -> row[RawColumns.ID_KIND] = IdKind.RISING.label());
                    }
                    ofOne.forEach(each);
                });
            }
        }
    }

    private boolean isAccepted(@Nullable Object partition, @Nullable Object offset, @Nullable Object sent) {
        return refused.isEmpty() || !refused.contains(Arrays.asList(partition, offset, sent));
    }

    private static Comparator<@Nullable Object[]> by(int column) {
        return Comparator.comparingLong(row -> (Long) requireNonNull(row[column]));
    }
}
