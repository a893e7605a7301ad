package dev.tickweave.polling;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.json.Labels;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.core.settings.PollSettings;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.table.SourceStatus;
import dev.tickweave.core.time.Micros;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.Startup;
import io.quarkus.scheduler.Scheduler;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Provider;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.HealthCheckResponseBuilder;
import org.eclipse.microprofile.health.Readiness;
import org.eclipse.microprofile.reactive.messaging.Channel;
import org.eclipse.microprofile.reactive.messaging.Emitter;
import org.eclipse.microprofile.reactive.messaging.OnOverflow;
import org.jboss.logging.Logger;

/** A service's pollers: run when due or on {@code POST /poll}, each apart from the others. */
@Startup
@Singleton
@Readiness
final class Polling implements HealthCheck {
    private static final Logger LOG = Logger.getLogger(Polling.class);

    private final List<PolledSource> sources;
    private final boolean scheduled;

    Polling(
            List<Poller> pollers,
            Settings settings,
            Scheduler scheduler,
            MeterRegistry metrics,
            Clock clock,
            @Channel("polled") @OnOverflow(value = OnOverflow.Strategy.BUFFER, bufferSize = 10_000)
                    Emitter<ProducerRecord<byte[], byte[]>> channel) {
        scheduled = PollSettings.from(settings).scheduled();
        RecordSender sender = new RecordSender(channel::send);
        sources = pollers.stream()
                .map(poller -> new PolledSource(poller, sender, metrics, clock))
                .toList();
        if (scheduled) {
            sources.forEach(source -> source.start(scheduler));
        }
    }

    /** Routes are laid out before the channel exists, so this must not create the bean. */
    static void route(@Observes Router router, @Readiness Provider<Polling> self) {
        router.post("/poll").handler(request -> self.get().handle(request));
    }

    /** Polls every source, and replies once Kafka has the records: 200, 502 for a source, 503 for Kafka. */
    private void handle(RoutingContext request) {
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
    @Override
    public HealthCheckResponse call() {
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
    void stop(@Observes ShutdownEvent event) {
        if (scheduled) {
            sources.stream().map(PolledSource::stop).toList().forEach(CompletableFuture::join);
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

    private int statusOf(List<Outcome> outcomes) {
        if (outcomes.stream()
                .flatMap(outcome -> outcome.failures().stream())
                .anyMatch(failure -> failure.kind() == PollFailure.Kind.BROKER)) {
            return 503;
        }
        boolean unfinished =
                IntStream.range(0, outcomes.size()).anyMatch(i -> sources.get(i).wantsRetry(outcomes.get(i)));
        return outcomes.isEmpty() || (!unfinished && outcomes.stream().anyMatch(Outcome::answered)) ? 200 : 502;
    }
}
