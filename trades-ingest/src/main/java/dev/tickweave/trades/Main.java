package dev.tickweave.trades;

import dev.tickweave.core.kafka.KafkaSettings;
import dev.tickweave.core.kafka.TopicSetup;
import dev.tickweave.stage.Stage;
import dev.tickweave.venues.TradesSettings;
import io.quarkus.runtime.annotations.QuarkusMain;

/** Starts trades-ingest. */
@QuarkusMain
public final class Main {
    private Main() {}

    public static void main(String... args) {
        Stage.run(
                settings -> {
                    TradesSettings.from(settings);
                    TopicSetup.ensureBuiltIn(KafkaSettings.from(settings));
                },
                args);
    }
}
