package dev.tickweave.fred;

import dev.tickweave.core.kafka.KafkaSettings;
import dev.tickweave.core.kafka.TopicSetup;
import dev.tickweave.core.settings.sources.FredSettings;
import dev.tickweave.stage.Stage;
import io.quarkus.runtime.annotations.QuarkusMain;

/** Starts fred-ingest. */
@QuarkusMain
public final class Main {
    private Main() {}

    public static void main(String... args) {
        Stage.run(
                settings -> {
                    FredSettings.from(settings);
                    TopicSetup.ensureBuiltIn(KafkaSettings.from(settings));
                },
                args);
    }
}
