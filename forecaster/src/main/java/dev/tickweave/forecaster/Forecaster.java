package dev.tickweave.forecaster;

import dev.tickweave.core.settings.Settings;
import dev.tickweave.forecast.ForecastSettings;
import dev.tickweave.forecast.LiveForecasts;
import dev.tickweave.polling.Poller;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.List;

/** Tells the polling library to poll the lake. */
@Singleton
final class Forecaster {
    @Produces
    List<Poller> pollers(Settings settings, Clock clock) {
        return List.of(new ForecastPoller(new LiveForecasts(ForecastSettings.from(settings)), clock));
    }
}
