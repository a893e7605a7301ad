package dev.tickweave.polling;

import dev.tickweave.core.json.Labels;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.table.SourceStatus;
import dev.tickweave.core.table.Tables;
import dev.tickweave.core.time.Micros;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.scheduler.Scheduler;
import java.time.Clock;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Runs one poller on a thread of its own, and reports how it is doing. Any thread may call it. */
final class PolledSource {
    private static final Logger LOG = Logger.getLogger(PolledSource.class);

    /** A job must have an interval, though each of ours runs once. */
    private static final String UNTIL_REPLACED = "1h";

    private final Poller poller;
    private final String name;
    private final RecordSender sender;
    private final MeterRegistry metrics;
    private final Clock clock;
    private final Pace pace;
    private final Executor thread = Executors.newSingleThreadExecutor(Polling::daemon);
    private volatile SourceStatus status;
    private @Nullable CompletableFuture<Outcome> waiting;
    private @Nullable Scheduler scheduler;

    PolledSource(Poller poller, RecordSender sender, MeterRegistry metrics, Clock clock) {
        this.poller = poller;
        this.sender = sender;
        this.metrics = metrics;
        this.clock = clock;
        name = poller.name();
        pace = new Pace(poller.interval());
        long now = Micros.now(clock);
        status = new SourceStatus(name, SourceStatus.State.CONNECTING, now, null, null, null, now);
        Gauge.builder("tickweave.poll.healthy", () -> status.state() == SourceStatus.State.UP ? 1 : 0)
                .description("1 if the source's last poll had no fault")
                .tag("source", name)
                .register(metrics);
    }

    /** Whether the caller of this poll should call again soon. */
    boolean wantsRetry(Outcome outcome) {
        return poller.retriesOnlyWhatFailed() && outcome.isWorthRetrying();
    }

    SourceStatus status() {
        return status;
    }

    /** Polls at once, and from then on at the source's pace. */
    synchronized void start(Scheduler scheduler) {
        this.scheduler = scheduler;
        pollAfter(Duration.ZERO);
    }

    /** A poll that starts after this call. Callers who arrive while one runs share the next, so they cannot pile up. */
    synchronized CompletableFuture<Outcome> poll() {
        if (waiting == null) {
            waiting = CompletableFuture.supplyAsync(this::run, thread);
        }
        return waiting;
    }

    synchronized CompletableFuture<Void> stop() {
        unschedule();
        scheduler = null;
        return announce(SourceStatus.State.STOPPED, null, null);
    }

    private Outcome run() {
        synchronized (this) {
            waiting = null;
            unschedule();
        }
        Outcome outcome;
        try {
            outcome = poller.poll(sender);
        } catch (RuntimeException | StackOverflowError e) {
            outcome = Outcome.failed(Polling.explain(e));
        }
        metrics.counter("tickweave.polls", "source", name, "state", Labels.of(outcome.state()))
                .increment();
        metrics.counter("tickweave.polled.records", "source", name).increment((double) outcome.records());
        // Waiting lets the row out before a platform that scales to zero takes the processor away.
        announce(outcome.state(), outcome.detail(), outcome.newestMicros()).join();
        pollAfter(pace.after(outcome));
        return outcome;
    }

    /** Each poll sets the next, since how long to wait depends on how it went. */
    private synchronized void pollAfter(Duration wait) {
        if (scheduler != null) {
            scheduler
                    .newJob(name)
                    .setDelayed(wait.toString())
                    .setInterval(UNTIL_REPLACED)
                    .setTask(execution -> {
                        var unused = poll();
                    })
                    .schedule();
        }
    }

    private void unschedule() {
        if (scheduler != null) {
            scheduler.unscheduleJob(name);
        }
    }

    private synchronized CompletableFuture<Void> announce(
            SourceStatus.State state, @Nullable String detail, @Nullable Long newestMicros) {
        SourceStatus before = status;
        long now = Micros.now(clock);
        if (state != before.state() || !Objects.equals(detail, before.detail())) {
            Logger.Level level = state == SourceStatus.State.DOWN || state == SourceStatus.State.DEGRADED
                    ? Logger.Level.WARN
                    : Logger.Level.INFO;
            LOG.logf(level, "%s is %s%s", name, Labels.of(state), detail == null ? "" : ": " + detail);
        }
        Long last = before.lastEventMicros();
        Long delayMillis = before.delayMillis();
        if (newestMicros != null && (last == null || newestMicros > last)) {
            last = newestMicros;
            delayMillis = Math.max(0, now - newestMicros) / Micros.MILLI;
        }
        long since = state == before.state() ? before.sinceMicros() : now;
        status = new SourceStatus(name, state, since, detail, last, delayMillis, now);
        return sender.start(RecordSender.record(Topics.of(Tables.SOURCES), null, status.toBatch()))
                .orTimeout(2, TimeUnit.SECONDS)
                .exceptionally(failure -> {
                    // The health data has the same status, and the next poll sends it again.
                    metrics.counter("tickweave.poll.late.statuses", "source", name)
                            .increment();
                    return null;
                });
    }
}
