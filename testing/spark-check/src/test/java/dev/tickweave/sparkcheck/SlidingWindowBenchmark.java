package dev.tickweave.sparkcheck;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.sparkcheck.Enrichment.Event;
import dev.tickweave.testkit.Checkout;
import dev.tickweave.testkit.ServiceProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Measures the trending example's 24-hour rollup, and then the same in Spark Structured Streaming. Its name keeps it
 * out of the default build. Both read a backlog in a fresh JVM, and are timed from after they have started.
 */
class SlidingWindowBenchmark {
    private static final int RECORDS = 3_000_000;
    private static final int FILES = 12;
    private static final int FILMS = 5_000;
    private static final long SECONDS = Duration.ofDays(4).toSeconds();
    private static final String TABLE = "trending_now_24h";

    /** The test launchers use only the quick compiler, and this overrides them. */
    private static final Map<String, String> FULL_SPEED =
            Map.of("_JAVA_OPTIONS", "-XX:TieredStopAtLevel=4 -Xms1g -Xmx1g");

    @TempDir
    Path folder;

    @Test
    void slidingWindowBesideSpark() throws IOException {
        Path input = Files.createDirectory(folder.resolve("input"));
        try (Enrichment pipeline = new Enrichment(onlyTheSlidingRollup(), List.of("events_views", "events_clicks"))) {
            for (int part = 0; part < FILES; part++) {
                pipeline.send(events(part));
                Enrichment.write(input.resolve(part + ".json"), events(part));
            }
            measureOurs(pipeline);
        }

        Process spark = Spark.start(
                folder,
                FULL_SPEED,
                "SlidingWindowJob",
                input.toString(),
                folder.resolve("checkpoint").toString());
        String[] figures =
                new String(spark.getInputStream().readAllBytes(), UTF_8).strip().split(" ", -1);
        assertThat(figures[0]).as(Files.readString(folder.resolve("spark.log"))).isEqualTo(Integer.toString(RECORDS));
        report("Spark", Double.parseDouble(figures[1]), Double.parseDouble(figures[2]));
    }

    private static void measureOurs(Enrichment pipeline) {
        try (ServiceProcess enricher = pipeline.startEnricher(FULL_SPEED).awaitReady()) {
            long began = System.nanoTime();
            Duration cpuBefore = cpu(enricher);
            pipeline.finish(enricher);
            report(
                    "Tickweave",
                    (System.nanoTime() - began) / 1e9,
                    cpu(enricher).minus(cpuBefore).toMillis() / 1e3);
        }
        AtomicLong counted = new AtomicLong();
        pipeline.forEachRow(TABLE, row -> counted.addAndGet((Long) row[3] + (Long) row[4]));
        assertThat(counted).as("each record in 24 windows").hasValue(24L * RECORDS);
        AtomicLong writes = new AtomicLong();
        pipeline.forEachRecord(Topics.ENRICHER_GROUP + "-windows-changelog", value -> writes.incrementAndGet());
        System.out.printf(
                Locale.ROOT,
                "Tickweave: %.2f state writes a record, deletions included%n",
                writes.doubleValue() / RECORDS);
    }

    private static Duration cpu(ServiceProcess process) {
        return ProcessHandle.of(process.pid())
                .flatMap(handle -> handle.info().totalCpuDuration())
                .orElseThrow();
    }

    private static void report(String who, double seconds, double cpuSeconds) {
        System.out.printf(
                Locale.ROOT,
                "%s: %,.0f records a second (%.1f s, %.1f CPU s)%n",
                who,
                RECORDS / seconds,
                seconds,
                cpuSeconds);
    }

    /** In time order, with a few films far more popular than the rest. */
    private static Stream<Event> events(int part) {
        Random random = new Random(part);
        return IntStream.range(part * (RECORDS / FILES), (part + 1) * (RECORDS / FILES))
                .mapToObj(i -> {
                    long second = 1_700_000_000 + i * SECONDS / RECORDS;
                    ObjectNode json = Json.object()
                            .put("user_id", random.nextInt(100_000))
                            .put("movie_id", (int) Math.pow(FILMS, random.nextDouble()))
                            .put("timestamp", second);
                    return new Event(random.nextBoolean() ? "events_clicks" : "events_views", second, json);
                });
    }

    private Path onlyTheSlidingRollup() throws IOException {
        String example = Files.readString(Checkout.root().resolve("examples/trending/streams.yaml"));
        String hourly = example.substring(0, example.indexOf("  " + TABLE));
        return Files.writeString(
                folder.resolve("streams.yaml"),
                hourly.replace("trending_now_1h", TABLE)
                        .replace("window: 1h", "window: 24h\n    every: 1h")
                        .replace("lateness: 2h", "lateness: 26h"));
    }
}
