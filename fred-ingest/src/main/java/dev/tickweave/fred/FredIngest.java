package dev.tickweave.fred;

import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.settings.sources.FredSettings;
import dev.tickweave.polling.Fetcher;
import dev.tickweave.polling.Poller;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.List;

/** Tells the polling library what this service polls. */
@Singleton
final class FredIngest {
    @Produces
    List<Poller> pollers(Settings settings, Fetcher fetcher, Clock clock) {
        FredSettings fred = FredSettings.from(settings);
        return fred.enabled() ? List.of(new FredPoller(fred, fetcher, clock)) : List.of();
    }
}
