package dev.tickweave.history.edits;

import dev.tickweave.core.kafka.EnricherDrain;
import dev.tickweave.core.kafka.KafkaSettings;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.table.RowBatch;
import dev.tickweave.core.table.Tables;
import dev.tickweave.core.time.Micros;
import dev.tickweave.history.rejoin.Arrivals;
import dev.tickweave.history.stores.Days;
import dev.tickweave.lake.LakeReader;
import dev.tickweave.lake.LakeSettings;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;

/** Learns from the table topics what a replay has added, and so what must be joined again. Repeats are never there. */
public record ArrivalLog(KafkaSettings kafka) {
    /** A candle that starts within this of the mark is taken for a recording's own. */
    private static final long LIVE = 15 * Micros.MINUTE;

    /**
     * Call before sending anything.
     *
     * @param unsettled whether an earlier command may have left rows in Kafka that the lake does not have yet
     */
    public Edit.AfterArrivals mark(LakeSettings location, boolean unsettled, long nowMicros) {
        Days stored = new Days().add(nowMicros - LIVE, nowMicros);
        boolean hadMacro;
        try (LakeReader lake = LakeReader.open(location)) {
            stored.addAll(storedDays(lake));
            hadMacro = lake.hasFiles(Tables.MACRO.name());
        }
        try (KafkaConsumer<byte[], byte[]> reader = kafka.newReader()) {
            List<String> topics = Arrivals.TABLES.stream().map(Topics::of).toList();
            Map<TopicPartition, Long> ends = reader.endOffsets(EnricherDrain.partitions(reader, topics));
            return new Edit.AfterArrivals(ends, nowMicros, unsettled ? Days.all() : stored, hadMacro || unsettled);
        }
    }

    /** Call once the enricher has finished what was sent. Empty if nothing is out of date. */
    public Optional<Edit.Join> joinFor(Edit.AfterArrivals mark) {
        Arrivals arrivals = new Arrivals(mark.markedMicros() - LIVE);
        boolean whole = TopicRange.read(kafka, mark.offsets(), record -> {
            RowBatch batch = RowBatch.decode(record.value());
            for (int row = 0; row < batch.size() && !batch.forming(); row++) {
                arrivals.add(batch.table(), batch.row(row));
            }
        });
        return whole
                ? joinFor(arrivals, mark.stored(), mark.hadMacro())
                : Optional.of(new Edit.Join(Days.all(), Days.all(), true, new Days()));
    }

    static Days storedDays(LakeReader lake) {
        Days stored = new Days();
        Stream.of(Tables.ENRICHED_TRADES, Tables.CANDLES)
                .flatMap(table -> lake.partitions(table.name()).stream())
                .map(Micros::startOf)
                .forEach(day -> stored.add(day, day + Micros.DAY));
        return stored;
    }

    static Optional<Edit.Join> joinFor(Arrivals arrivals, Days stored, boolean hadMacro) {
        Edit.Join join = new Edit.Join(
                arrivals.tradeDays(stored), arrivals.candleDays(stored), hadMacro && arrivals.hasRelease(), new Days());
        return join.candles().isEmpty() && !join.correctsMacro() ? Optional.empty() : Optional.of(join);
    }
}
