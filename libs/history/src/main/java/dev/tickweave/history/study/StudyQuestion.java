package dev.tickweave.history.study;

import dev.tickweave.core.refusal.Refusal;
import dev.tickweave.core.time.Micros;
import java.time.Duration;
import java.util.List;

/**
 * What to study, among the events that became known in {@code [from, to)}.
 *
 * @param horizons empty for 5m, 1h and 1d, or as many of those as the candles are narrow enough for
 * @param withPath whether to measure the lengths of time between the horizons too, as a chart needs
 */
public record StudyQuestion(
        StudyEvents events, List<Duration> horizons, long fromMicros, long toMicros, boolean withPath) {
    private static final int MOST_HORIZONS = 24;
    private static final Duration LONGEST = Duration.ofDays(90);

    public StudyQuestion {
        horizons = horizons.stream().distinct().sorted().toList();
        if (horizons.size() > MOST_HORIZONS) {
            throw Refusal.TOO_LARGE.because("A study takes at most " + MOST_HORIZONS + " horizons");
        }
        for (Duration horizon : horizons) {
            if (horizon.toMinutes() < 1 || horizon.compareTo(LONGEST) > 0 || Micros.of(horizon) % Micros.MINUTE != 0) {
                throw Refusal.BAD_VALUE.because(
                        "A horizon must be a whole number of minutes, from 1m to " + LONGEST.toDays() + "d");
            }
        }
    }
}
