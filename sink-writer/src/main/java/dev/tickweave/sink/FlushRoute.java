package dev.tickweave.sink;

import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Optional;

/** {@code POST /flush}: 200 once every store has all that is now in Kafka, or 503 with the reason why not. */
@Singleton
final class FlushRoute {
    /** Below the minute after which Vert.x reports a blocked worker. The caller may ask again. */
    private static final Duration PATIENCE = Duration.ofSeconds(50);

    private final StoreWorkers workers;

    FlushRoute(StoreWorkers workers) {
        this.workers = workers;
    }

    void register(@Observes Router router) {
        router.post("/flush").blockingHandler(this::flush, false);
    }

    private void flush(RoutingContext request) {
        Optional<String> problem;
        try {
            problem = workers.flush().await(PATIENCE);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            problem = Optional.of("sink-writer is stopping");
        }
        request.response()
                .setStatusCode(problem.isEmpty() ? 200 : 503)
                .putHeader("Content-Type", "text/plain; charset=utf-8")
                .end(problem.orElse("All is stored") + "\n");
    }
}
