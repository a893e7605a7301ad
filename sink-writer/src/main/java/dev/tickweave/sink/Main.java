package dev.tickweave.sink;

import dev.tickweave.core.kafka.KafkaSettings;
import dev.tickweave.core.kafka.TopicSetup;
import dev.tickweave.core.settings.stores.SinkSettings;
import dev.tickweave.lake.LakeSettings;
import dev.tickweave.stage.Stage;
import io.quarkus.runtime.annotations.QuarkusMain;

/** Checks the settings and prepares the topics, then starts the service. */
@QuarkusMain
public final class Main {
    private Main() {}

    public static void main(String... args) {
        Stage.run(
                settings -> {
                    LakeSettings.from(settings);
                    SinkSettings.from(settings);
                    TopicSetup.ensureBuiltIn(KafkaSettings.from(settings));
                },
                args);
    }
}
