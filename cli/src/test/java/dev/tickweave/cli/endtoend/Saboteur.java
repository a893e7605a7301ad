package dev.tickweave.cli.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tickweave.embedded.Loopback;
import dev.tickweave.embedded.Tether;
import java.net.HttpURLConnection;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/** Kills and pauses the processes that one {@code up} lists in its run.json. */
final class Saboteur {
    static final List<String> TARGETS = List.of(
            "trades-ingest", "news-ingest", "fred-ingest", "enricher", "sink-writer", "dashboard", "kafka", "postgres");

    /** The stages that hold state are twice as likely. */
    private static final List<String> WEIGHTED = Stream.concat(TARGETS.stream(), Stream.of("enricher", "sink-writer"))
            .toList();

    /** Longer than the session timeout of 10 seconds. */
    private static final Duration PAUSE = Duration.ofSeconds(13);

    private final Path runFile;
    private final Random random;
    private final Map<String, Long> killed = new HashMap<>();

    Saboteur(Path data, Random random) {
        this.runFile = data.resolve("run.json");
        this.random = random;
    }

    /** Every target once, and then at random. */
    List<String> plan(int kills) {
        List<String> plan = new ArrayList<>(TARGETS);
        while (plan.size() < kills) {
            plan.add(anyTarget());
        }
        Collections.shuffle(plan, random);
        return plan;
    }

    void killAtRandomMoment(String target) {
        awaitRandomMoment();
        long pid = awaitRunning(target);
        assertThat(Tether.signal("KILL", pid)).as(target).isTrue();
        killed.put(target, pid);
    }

    void awaitRandomMoment() {
        LockSupport.parkNanos(Duration.ofMillis(random.nextInt(1_500)).toNanos());
    }

    String anyTarget() {
        return WEIGHTED.get(random.nextInt(WEIGHTED.size()));
    }

    /** Stops it for good, and returns its process id. */
    long freeze(String target) {
        long pid = awaitRunning(target);
        assertThat(Tether.signal("STOP", pid)).isTrue();
        return pid;
    }

    void awaitReplaced(String target, long frozen) {
        killed.put(target, frozen);
        awaitRunning(target);
    }

    void whilePaused(String target, Runnable meanwhile) {
        long pid = freeze(target);
        try {
            meanwhile.run();
        } finally {
            assertThat(Tether.signal("CONT", pid)).isTrue();
        }
    }

    void pauseWriter(Runnable meanwhile) {
        awaitReady("sink-writer");
        whilePaused("sink-writer", () -> {
            meanwhile.run();
            await().pollDelay(PAUSE).atMost(Launch.PATIENCE).until(() -> true);
        });
    }

    void awaitAllReady() {
        TARGETS.forEach(this::awaitRunning);
        TARGETS.subList(0, 6).forEach(this::awaitReady);
    }

    private void awaitReady(String stage) {
        awaitRunning(stage);
        await().atMost(Launch.PATIENCE)
                .ignoreExceptions()
                .alias(stage + " is ready")
                .until(() -> {
                    URI health = URI.create(
                            "http://" + Loopback.HOST + ":" + entry(stage).get("port") + "/q/health/ready");
                    return ((HttpURLConnection) health.toURL().openConnection()).getResponseCode() == 200;
                });
    }

    private long awaitRunning(String target) {
        return await().atMost(Launch.PATIENCE)
                .alias(target + " is started again")
                .until(
                        () -> entry(target).path("pid").asLong(),
                        pid -> pid > 0
                                && !pid.equals(killed.get(target))
                                && ProcessHandle.of(pid).isPresent());
    }

    private JsonNode entry(String target) {
        JsonNode run = Launch.json(Launch.read(runFile));
        return run.get("stages").has(target)
                ? run.get("stages").get(target)
                : run.get("servers").path(target);
    }
}
