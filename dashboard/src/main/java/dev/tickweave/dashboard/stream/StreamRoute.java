package dev.tickweave.dashboard.stream;

import dev.tickweave.dashboard.overview.PipelineStatus;
import dev.tickweave.dashboard.request.Arguments;
import dev.tickweave.dashboard.request.JsonError;
import dev.tickweave.dashboard.request.Parameter;
import dev.tickweave.dashboard.request.RequestException;
import dev.tickweave.dashboard.warehouse.Warehouse;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.ShutdownEvent;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** {@code /api/stream}. A plain Vert.x route, which can see how much a client has left unread. */
@Singleton
public final class StreamRoute {
    public static final List<Parameter> PARAMETERS = List.of(Parameter.VENUE, Parameter.SYMBOL, Parameter.WIDTH);

    private static final int MOST_CLIENTS = 1_000;
    private static final long POLL_MILLIS = 1_000;

    private final ChangePoller poller;
    private final Counter dropped;
    private final Vertx vertx;
    /** While the database is slow, polls are skipped and do not pile up. */
    private final ExecutorService thread = new ThreadPoolExecutor(
            1, 1, 0, TimeUnit.SECONDS, new ArrayBlockingQueue<>(1), new ThreadPoolExecutor.DiscardPolicy());

    StreamRoute(Warehouse warehouse, PipelineStatus status, MeterRegistry metrics, Vertx vertx) {
        this.vertx = vertx;
        poller = new ChangePoller(warehouse, status);
        dropped = metrics.counter("tickweave.stream.clients.dropped");
        metrics.gauge("tickweave.stream.clients", poller, ChangePoller::size);
    }

    void start(@Observes Router router) {
        router.get("/api/stream").handler(this::subscribe);
        vertx.setPeriodic(POLL_MILLIS, timer -> thread.execute(poller::poll));
    }

    void stop(@Observes ShutdownEvent shutdown) {
        thread.shutdownNow();
    }

    private void subscribe(RoutingContext exchange) {
        HttpServerResponse response = exchange.response();
        Map<String, String> wanted = new HashMap<>();
        try {
            Arguments arguments = Arguments.parse(exchange.request().query(), PARAMETERS);
            PARAMETERS.forEach(each -> arguments.get(each).ifPresent(value -> wanted.put(each.name(), value)));
        } catch (RequestException e) {
            JsonError.send(response, e.status(), e.reason());
            return;
        }
        if (poller.size() >= MOST_CLIENTS) {
            JsonError.send(response, 503, "The stream already has its " + MOST_CLIENTS + " clients.");
            return;
        }
        Subscriber subscriber = new HttpSubscriber(exchange.request(), wanted, dropped::increment);
        exchange.addEndHandler(ended -> poller.remove(subscriber));
        response.setChunked(true)
                .putHeader("Content-Type", "text/event-stream")
                // A proxy's buffer would hold events back.
                .putHeader("X-Accel-Buffering", "no")
                .write("retry: 2000\n\n");
        poller.add(subscriber);
    }
}
