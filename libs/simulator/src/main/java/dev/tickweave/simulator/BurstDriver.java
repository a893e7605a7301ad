package dev.tickweave.simulator;

import dev.tickweave.core.kafka.EnricherDrain;
import dev.tickweave.core.kafka.KafkaSettings;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.TickJson;
import dev.tickweave.core.market.Trade;
import dev.tickweave.core.settings.Source;
import java.time.Duration;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;

/** Measures how trades-ingest takes a {@link Burst}. Start one on an empty broker with this driver's environment. */
public final class BurstDriver implements AutoCloseable {
    /**
     * What reached Kafka, and when.
     *
     * @param sending how long the venue took to send every frame
     * @param storing from the first frame until Kafka had the last, or until the driver stopped waiting
     */
    public record Result(long frames, long lost, long doubled, Duration sending, Duration storing) {}

    private static final Duration PATIENCE = Duration.ofMinutes(2);
    private static final Duration POLL = Duration.ofMillis(50);

    private final Burst burst;
    private final SimulatedBinance venue;

    public BurstDriver(Burst burst) {
        this.burst = burst;
        this.venue = new SimulatedBinance(burst.tapes());
    }

    public Map<String, String> environment() {
        Map<String, String> variables = new HashMap<>(venue.environment());
        variables.put(Source.SETTING, "binance");
        return variables;
    }

    public Result run(KafkaSettings kafka) {
        if (!waitFor(() -> venue.subscribers() > 0)) {
            throw new IllegalStateException("trades-ingest did not connect to " + venue.socketUrl());
        }
        try (KafkaConsumer<byte[], byte[]> reader = kafka.newReader()) {
            List<TopicPartition> partitions = EnricherDrain.partitions(reader, List.of(Topics.TRADES));
            LongSupplier stored = () -> reader.endOffsets(partitions).values().stream()
                    .mapToLong(end -> end)
                    .sum();
            long startNanos = System.nanoTime();
            Duration sending = burst.play(venue);
            waitFor(() -> stored.getAsLong() >= burst.frames());
            Duration storing = Duration.ofNanos(System.nanoTime() - startNanos);

            reader.assign(partitions);
            long records = stored.getAsLong();
            long distinct = countDistinct(reader, records);
            return new Result(burst.frames(), burst.frames() - distinct, records - distinct, sending, storing);
        }
    }

    @Override
    public void close() {
        venue.close();
    }

    private static long countDistinct(KafkaConsumer<byte[], byte[]> reader, long records) {
        Map<Instrument, BitSet> ids = new HashMap<>();
        for (long read = 0; read < records; ) {
            for (ConsumerRecord<byte[], byte[]> record : reader.poll(POLL)) {
                Trade trade = (Trade) TickJson.read(record.value()).tick();
                ids.computeIfAbsent(trade.instrument(), any -> new BitSet()).set(Math.toIntExact(trade.id()));
                read++;
            }
        }
        return ids.values().stream().mapToLong(BitSet::cardinality).sum();
    }

    private static boolean waitFor(BooleanSupplier condition) {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        while (!condition.getAsBoolean()) {
            if (System.nanoTime() - deadline > 0) {
                return false;
            }
            LockSupport.parkNanos(POLL.toNanos());
        }
        return true;
    }
}
