package dev.tickweave.cli.pipeline;

import dev.tickweave.core.kafka.KafkaSettings;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.settings.DatabaseUrl;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Properties;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeClusterOptions;
import org.apache.kafka.clients.admin.ListConsumerGroupOffsetsOptions;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaFuture;

/** Takes the pulse of a pipeline's processes. No look takes more than a few seconds, and any thread may take one. */
final class Probes implements AutoCloseable {
    private static final int PATIENCE_MILLIS = 3_000;
    private static final Pulse ALIVE = new Pulse.Answered(Map.of());

    /** The class of SQL states in which no server answered. */
    private static final String NO_CONNECTION = "08";

    private final Admin admin;

    Probes(KafkaSettings kafka) {
        this.admin = kafka.newAdmin();
    }

    Pulse broker() {
        return answer(admin.describeCluster(new DescribeClusterOptions().timeoutMs(PATIENCE_MILLIS))
                        .clusterId())
                .map(id -> ALIVE)
                .orElseGet(Pulse.Silent::new);
    }

    static Pulse database(DatabaseUrl url) {
        Properties properties = url.jdbcProperties();
        String seconds = Integer.toString(PATIENCE_MILLIS / 1_000);
        properties.putAll(Map.of("connectTimeout", seconds, "socketTimeout", seconds));
        try {
            DriverManager.getConnection(url.jdbcUrl(), properties).close();
            return ALIVE;
        } catch (SQLException e) {
            return String.valueOf(e.getSQLState()).startsWith(NO_CONNECTION) ? new Pulse.Silent() : ALIVE;
        }
    }

    /** Without a broker, a stage can neither start nor work. */
    Pulse stage(StageKind kind, StageClient client, Duration lakeInterval) {
        Optional<StageMetrics> metrics = client.metrics();
        if (metrics.isEmpty()) {
            return broker() instanceof Pulse.Silent ? new Pulse.Excused() : new Pulse.Silent();
        }
        if (!kind.consumes()) {
            return ALIVE;
        }
        OptionalLong enriched = enricherPosition();
        if (enriched.isEmpty()) {
            return new Pulse.Excused();
        }
        StageMetrics read = metrics.get();
        Map<String, Pulse.Reader> readers = new HashMap<>();
        read.lag()
                .forEach((name, lag) -> readers.put(
                        name,
                        kind == StageKind.ENRICHER
                                ? new Pulse.Reader(lag, enriched.getAsLong(), Duration.ZERO)
                                // A store that is down holds its records back, and a new process would not mend it.
                                : new Pulse.Reader(
                                        read.isFailing(name) ? 0 : lag,
                                        read.commits(name),
                                        name.equals("lake") ? lakeInterval : Duration.ZERO)));
        return new Pulse.Answered(readers);
    }

    /** The sum of its committed offsets, with those of its internal topics; empty if the broker does not say. */
    OptionalLong enricherPosition() {
        var options = new ListConsumerGroupOffsetsOptions().timeoutMs(PATIENCE_MILLIS);
        return answer(admin.listConsumerGroupOffsets(Topics.ENRICHER_GROUP, options)
                        .partitionsToOffsetAndMetadata())
                .map(offsets -> OptionalLong.of(offsets.values().stream()
                        .filter(Objects::nonNull)
                        .mapToLong(OffsetAndMetadata::offset)
                        .sum()))
                .orElse(OptionalLong.empty());
    }

    @Override
    public void close() {
        admin.close(Duration.ZERO);
    }

    private static <T> Optional<T> answer(KafkaFuture<T> reply) {
        try {
            return Optional.ofNullable(reply.get(PATIENCE_MILLIS, TimeUnit.MILLISECONDS));
        } catch (ExecutionException | TimeoutException e) {
            return Optional.empty();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return Optional.empty();
        }
    }
}
