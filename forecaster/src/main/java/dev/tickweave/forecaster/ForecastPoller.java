package dev.tickweave.forecaster;

import dev.tickweave.core.store.StoreException;
import dev.tickweave.core.time.Micros;
import dev.tickweave.forecast.Forecast;
import dev.tickweave.forecast.LiveForecasts;
import dev.tickweave.polling.Outcome;
import dev.tickweave.polling.PollFailure;
import dev.tickweave.polling.Poller;
import dev.tickweave.polling.RecordSender;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import org.jboss.logging.Logger;

/** Runs the forecasts as a source of their own, so that an hour without one shows with its reason. */
record ForecastPoller(LiveForecasts forecasts, Clock clock) implements Poller {
    private static final Logger LOG = Logger.getLogger(ForecastPoller.class);

    @Override
    public String name() {
        return "forecast";
    }

    /** Once an hour is done, a poll only looks for new models. */
    @Override
    public Duration interval() {
        return Duration.ofSeconds(20);
    }

    @Override
    public Outcome poll(RecordSender sender) {
        LiveForecasts.Round round;
        try {
            round = forecasts.update(Micros.now(clock), rows -> sender.send(Forecast.toRecords(rows)));
        } catch (StoreException e) {
            throw new PollFailure(PollFailure.Kind.PASSING, String.valueOf(e.getMessage()));
        }
        round.notes().forEach(LOG::info);
        List<PollFailure> failures = round.problems().stream()
                .map(problem -> new PollFailure(PollFailure.Kind.PASSING, problem))
                .toList();
        return new Outcome(true, round.rows(), null, failures, null);
    }
}
