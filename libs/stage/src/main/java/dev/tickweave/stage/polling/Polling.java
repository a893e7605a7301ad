package dev.tickweave.stage.polling;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.json.Labels;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.core.table.SourceStatus;
import dev.tickweave.core.time.Micros;
import io.micrometer.core.instrument.MeterRegistry;
import io.vertx.ext.web.RoutingContext;
import java.time.Clock;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.HealthCheckResponseBuilder;
import org.jboss.logging.Logger;

/** A service's pollers: run when due or on {@code POST /poll}, each apart from the others. */
public final class Polling {
    private static final Logger LOG = Logger.getLogger(Polling.class);

    private final List<PolledSource> sources;
    private final boolean scheduled;

    public Polling(List<Poller> pollers, boolean scheduled, RecordSender sender, MeterRegistry metrics, Clock clock) {
        this.scheduled = scheduled;
        sources = pollers.stream()
                .map(poller -> new PolledSource(poller, sender, metrics, clock))
                .toList();
    }

    /** Starts the polls that are due, and does not wait for them. All are due at first. */
    public void tick() {
        if (scheduled) {
            sources.forEach(PolledSource::pollIfDue);
        }
    }

    /** Polls every source, and replies once Kafka has the records: 200, 502 if no source answered, 503 for Kafka. */
    public void handle(RoutingContext request) {
        // Cloud Scheduler and Knative send bodies of their own, which say nothing that we need.
        request.request().resume();
        if (request.request().getHeader("Origin") != null) {
            request.response()
                    .setStatusCode(403)
                    .end("A web page may not start a poll: it spends the source's quota.\n");
            return;
        }
        List<CompletableFuture<Outcome>> polls =
                sources.stream().map(PolledSource::poll).toList();
        var unused = CompletableFuture.allOf(polls.toArray(CompletableFuture[]::new))
                .whenComplete((done, failure) -> {
                    if (failure == null) {
                        reply(
                                request,
                                polls.stream().map(CompletableFuture::join).toList());
                    } else {
                        request.fail(failure);
                    }
                });
    }

    /** Always up, because a restart does not mend a source. The data says which one fails, since when and why. */
    public HealthCheckResponse health() {
        HealthCheckResponseBuilder health = HealthCheckResponse.named("sources").up();
        for (PolledSource source : sources) {
            SourceStatus status = source.status();
            String why = status.detail() == null ? "" : ": " + status.detail();
            health.withData(
                    status.source(), Labels.of(status.state()) + " since " + Micros.toIso(status.sinceMicros()) + why);
        }
        return health.build();
    }

    /** Without a schedule, stopping between polls is the normal state, so the last poll's status stands. */
    public void stop() {
        if (scheduled) {
            sources.stream().map(PolledSource::announceStop).toList().forEach(CompletableFuture::join);
        }
    }

    /** Any fault of a poll, in words for the user. */
    static PollFailure explain(Throwable fault) {
        if (fault instanceof PollFailure failure) {
            return failure;
        }
        if (fault instanceof RefusedException refused) {
            return new PollFailure(PollFailure.Kind.PASSING, "unreadable reply: " + refused.reason());
        }
        LOG.error("A poll failed unexpectedly", fault);
        return new PollFailure(
                PollFailure.Kind.PASSING, "unexpected " + fault.getClass().getSimpleName() + "; see the log");
    }

    static Thread daemon(Runnable work) {
        Thread thread = new Thread(work, "poll");
        thread.setDaemon(true);
        return thread;
    }

    private void reply(RoutingContext request, List<Outcome> outcomes) {
        ObjectNode body = Json.object();
        for (int i = 0; i < outcomes.size(); i++) {
            body.putObject(sources.get(i).status().source())
                    .put("state", Labels.of(outcomes.get(i).state()))
                    .put("records", outcomes.get(i).records())
                    .put("detail", outcomes.get(i).detail());
        }
        request.response()
                .setStatusCode(statusOf(outcomes))
                .putHeader("Content-Type", "application/json")
                .end(Json.toText(body) + "\n");
    }

    private static int statusOf(List<Outcome> outcomes) {
        if (outcomes.stream()
                .flatMap(outcome -> outcome.failures().stream())
                .anyMatch(failure -> failure.kind() == PollFailure.Kind.BROKER)) {
            return 503;
        }
        return outcomes.isEmpty() || outcomes.stream().anyMatch(Outcome::answered) ? 200 : 502;
    }
}
