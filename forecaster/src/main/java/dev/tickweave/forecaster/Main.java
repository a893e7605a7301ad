package dev.tickweave.forecaster;

import dev.tickweave.core.kafka.KafkaSettings;
import dev.tickweave.core.kafka.TopicSetup;
import dev.tickweave.core.settings.PollSettings;
import dev.tickweave.forecast.ForecastSettings;
import dev.tickweave.stage.Stage;
import io.quarkus.runtime.annotations.QuarkusMain;

/** Starts the forecaster. */
@QuarkusMain
public final class Main {
    private Main() {}

    public static void main(String... args) {
        Stage.run(
                settings -> {
                    ForecastSettings.from(settings);
                    PollSettings.from(settings);
                    TopicSetup.ensureBuiltIn(KafkaSettings.from(settings));
                },
                args);
    }
}
