package dev.tickweave.dashboard.warehouse;

import jakarta.inject.Singleton;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.HealthCheckResponseBuilder;
import org.eclipse.microprofile.health.Readiness;

/** Ready once the last migration's views can be read. */
@Readiness
@Singleton
final class WarehouseReadiness implements HealthCheck {
    private final Warehouse warehouse;

    WarehouseReadiness(Warehouse warehouse) {
        this.warehouse = warehouse;
    }

    @Override
    public HealthCheckResponse call() {
        HealthCheckResponseBuilder check = HealthCheckResponse.named("warehouse");
        try {
            warehouse.query(Sql.of("SELECT venue FROM charted_instruments LIMIT 1"));
            return check.up().build();
        } catch (WarehouseException e) {
            return check.down().withData("reason", e.reason()).build();
        }
    }
}
