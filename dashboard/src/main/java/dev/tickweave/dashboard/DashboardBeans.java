package dev.tickweave.dashboard;

import dev.tickweave.core.settings.DatabaseUrl;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.settings.dashboard.Access;
import dev.tickweave.core.settings.dashboard.DashboardSettings;
import dev.tickweave.dashboard.overview.PipelineStatus;
import dev.tickweave.dashboard.warehouse.PostgresWarehouse;
import dev.tickweave.dashboard.warehouse.Warehouse;
import io.vertx.core.Vertx;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.time.Clock;

@Singleton
final class DashboardBeans {
    @Produces
    @Singleton
    DashboardSettings settings(Settings settings) {
        return DashboardSettings.from(settings);
    }

    @Produces
    @Singleton
    Access access(DashboardSettings settings) {
        return settings.access();
    }

    @Produces
    @Singleton
    Warehouse warehouse(DashboardSettings settings, Vertx vertx) {
        DatabaseUrl url = settings.database();
        return url == null ? Warehouse.unset() : new PostgresWarehouse(vertx, url);
    }

    @Produces
    @Singleton
    PipelineStatus status(DashboardSettings settings, Warehouse warehouse, Clock clock) {
        return new PipelineStatus(warehouse, clock, settings.simulated(), settings.healthFile());
    }
}
