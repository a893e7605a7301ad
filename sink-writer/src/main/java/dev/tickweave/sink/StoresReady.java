package dev.tickweave.sink;

import dev.tickweave.sink.reading.StoreStatus;
import dev.tickweave.sink.reading.StoreWorker;
import jakarta.inject.Singleton;
import java.util.Optional;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.HealthCheckResponseBuilder;
import org.eclipse.microprofile.health.Readiness;

/** Ready while Kafka, the lake and the warehouse work. Side outputs, refused tables and losses show in the data. */
@Readiness
@Singleton
final class StoresReady implements HealthCheck {
    private final StoreWorkers workers;

    StoresReady(StoreWorkers workers) {
        this.workers = workers;
    }

    @Override
    public HealthCheckResponse call() {
        HealthCheckResponseBuilder response = HealthCheckResponse.named("stores");
        Optional<String> brokerProblem = workers.brokerProblem();
        response.withData("kafka", brokerProblem.orElse("up"));
        boolean ready = brokerProblem.isEmpty() && !workers.isStopping();
        for (StoreWorker worker : workers.all()) {
            String store = worker.output().name();
            StoreStatus status = worker.status();
            ready &= status.isWorking()
                    || (!worker.output().essential() && status.outage().isPresent());
            response.withData(store, status.describe());
            status.refusedTables().forEach((table, why) -> response.withData(store + "/" + table, why));
            worker.loss().ifPresent(loss -> response.withData(store + " lost records", loss));
        }
        return response.status(ready).build();
    }
}
