package dev.tickweave.forecast;

import dev.tickweave.core.settings.SettingException;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.lake.LakeSettings;
import java.time.Duration;
import java.util.Optional;

/**
 * The forecaster's variables.
 *
 * @param retrainEvery empty if a model stays until the user trains another
 */
public record ForecastSettings(LakeSettings lake, Optional<Duration> retrainEvery) {
    private static final String RETRAIN = "TICKWEAVE_FORECAST_RETRAIN";
    /** Half of it is held out to judge the new model, and that must hold some whole days. */
    private static final int FEWEST_DAYS = 7;

    public static ForecastSettings from(Settings settings) {
        Optional<Duration> every = settings.duration(RETRAIN);
        if (every.isPresent() && every.get().toDays() < FEWEST_DAYS) {
            throw new SettingException(RETRAIN + " must be at least " + FEWEST_DAYS + "d");
        }
        return new ForecastSettings(LakeSettings.from(settings), every);
    }
}
