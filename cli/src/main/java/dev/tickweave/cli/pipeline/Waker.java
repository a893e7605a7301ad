package dev.tickweave.cli.pipeline;

import static java.util.Objects.requireNonNull;

import dev.tickweave.core.kafka.BrokerException;
import dev.tickweave.core.threads.RunLoop;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import org.apache.kafka.common.KafkaException;

/** Starts an idle stage again when there is work for it. */
final class Waker implements AutoCloseable {
    private static final Duration INTERVAL = Duration.ofSeconds(1);

    private final PendingWork pending;
    private final Duration idleExit;
    private final Map<StageKind, Supervised> stages;
    private final RunLoop loop = new RunLoop();
    private long contextEnd = -1;
    private Instant lastLook = Instant.now();
    private Instant contextChanged = Instant.MIN;
    private Instant enricherAwake = Instant.now();

    Waker(PendingWork pending, Duration idleExit, Map<StageKind, Supervised> stages) {
        this.pending = pending;
        this.idleExit = idleExit;
        this.stages = stages;
    }

    void start() {
        Thread thread = new Thread(this::watch, "waker");
        thread.setDaemon(true);
        thread.start();
    }

    /** Wakes each stage that has work now. */
    synchronized void look() {
        try {
            noteContext();
            stages.forEach((kind, stage) -> {
                if (stage.isIdle()
                        && (pending.hasNewWork(kind) || (kind == StageKind.ENRICHER && hasUnreadContext()))) {
                    stage.wake();
                }
            });
        } catch (BrokerException | KafkaException e) {
            // A running stage reports the trouble and waits for the broker, so no record lies unseen.
            stages.values().forEach(Supervised::wake);
        }
    }

    @Override
    public void close() {
        loop.stop();
    }

    private void watch() {
        try (pending) {
            loop.run(() -> {
                look();
                return INTERVAL;
            });
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void noteContext() {
        long end = pending.contextEnd();
        Instant now = Instant.now();
        if (contextEnd >= 0 && end != contextEnd) {
            contextChanged = lastLook;
        }
        contextEnd = end;
        lastLook = now;
        if (!requireNonNull(stages.get(StageKind.ENRICHER)).isIdle()) {
            enricherAwake = now;
        }
    }

    /** Articles and macro values have no committed offsets. Had the enricher read a recent one, it would not be idle. */
    private boolean hasUnreadContext() {
        return contextChanged.isAfter(enricherAwake.minus(idleExit));
    }
}
