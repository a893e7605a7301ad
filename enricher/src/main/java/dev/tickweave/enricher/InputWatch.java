package dev.tickweave.enricher;

import dev.tickweave.core.kafka.BrokerException;
import dev.tickweave.core.kafka.EnricherDrain;
import dev.tickweave.core.kafka.KafkaSettings;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.rules.EnricherSettings;
import dev.tickweave.rules.context.ContextArchive;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.quarkus.runtime.Quarkus;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.TopologyDescription;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Watches the input topics: measures the lag, notices records that expired unread, and ends an idle enricher. */
@Singleton
final class InputWatch {
    private static final Logger LOG = Logger.getLogger(InputWatch.class);
    private static final Duration EVERY = Duration.ofSeconds(1);
    private static final Duration PATIENCE = Duration.ofSeconds(10);

    private final KafkaSettings kafka;
    private final Optional<Duration> idleExit;
    private final List<String> sources;
    private final ContextArchive context;
    private final MeterRegistry meters;
    private final Clock clock;
    private final AtomicLong lag = new AtomicLong();
    private final Map<TopicPartition, Long> reportedExpired = new HashMap<>();
    private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
    private volatile @Nullable String brokerTrouble;
    private Map<TopicPartition, Long> lastEnds = Map.of();
    private Instant lastActive;

    InputWatch(
            KafkaSettings kafka,
            EnricherSettings settings,
            Topology topology,
            ContextArchive context,
            MeterRegistry meters,
            Clock clock) {
        this.kafka = kafka;
        this.context = context;
        this.idleExit = settings.idleExit();
        this.meters = meters;
        this.clock = clock;
        this.lastActive = clock.instant();
        // The topology's sources include its internal topics, by names that the broker does not know.
        this.sources = topology.describe().subtopologies().stream()
                .flatMap(part -> part.nodes().stream())
                .flatMap(node ->
                        node instanceof TopologyDescription.Source source ? source.topicSet().stream() : Stream.empty())
                .filter(topic -> !topic.endsWith("-repartition") && !topic.equals(Topics.SIGNALS))
                .toList();
        meters.gauge("tickweave.lag.records", Tags.of("reader", "enricher"), lag);
    }

    Optional<String> brokerTrouble() {
        return Optional.ofNullable(brokerTrouble);
    }

    void start(@Observes StartupEvent event) {
        Admin admin = kafka.newAdmin();
        KafkaConsumer<byte[], byte[]> reader = kafka.newReader();
        var unused =
                timer.scheduleWithFixedDelay(() -> look(admin, reader), 0, EVERY.toMillis(), TimeUnit.MILLISECONDS);
    }

    void stop(@Observes ShutdownEvent event) {
        timer.shutdownNow();
    }

    private void look(Admin admin, KafkaConsumer<byte[], byte[]> reader) {
        try {
            List<String> watched = Stream.concat(sources.stream(), Stream.of(Topics.NEWS, Topics.FRED))
                    .distinct()
                    .toList();
            Map<TopicPartition, Long> ends = reader.endOffsets(EnricherDrain.partitions(reader, watched), PATIENCE);
            Map<TopicPartition, Long> starts = reader.beginningOffsets(ends.keySet(), PATIENCE);
            Map<TopicPartition, Long> committed = EnricherDrain.committed(admin);
            committed.forEach(
                    (partition, offset) -> reportExpired(partition, offset, starts.getOrDefault(partition, 0L)));
            starts.keySet().removeIf(partition -> !sources.contains(partition.topic()));
            lag.set(EnricherDrain.lag(committed, starts, ends) + context.backlog());
            brokerTrouble = null;
            exitIfIdle(ends);
        } catch (BrokerException | KafkaException e) {
            brokerTrouble = String.valueOf(e.getMessage());
        }
    }

    private void reportExpired(TopicPartition partition, long committed, long start) {
        long from = Math.max(committed, reportedExpired.getOrDefault(partition, 0L));
        if (from < start) {
            reportedExpired.put(partition, start);
            meters.counter("tickweave.expired.records", "reader", "enricher").increment((double) (start - from));
            LOG.errorf(
                    "DATA LOST: Kafka deleted offsets %d to %d of %s before the enricher read them. Lengthen the topic's retention.",
                    from, start - 1, partition);
        }
    }

    private void exitIfIdle(Map<TopicPartition, Long> ends) {
        if (lag.get() > 0 || !ends.equals(lastEnds)) {
            lastEnds = ends;
            lastActive = clock.instant();
        } else if (idleExit.isPresent() && clock.instant().isAfter(lastActive.plus(idleExit.get()))) {
            LOG.info("Nothing has arrived for TICKWEAVE_IDLE_EXIT. Stopping.");
            new EnricherDrain(kafka).await(sources, false, left -> {});
            timer.shutdown();
            Quarkus.asyncExit(0);
        }
    }
}
