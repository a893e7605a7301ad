package dev.tickweave.news;

import dev.tickweave.core.kafka.KafkaSettings;
import dev.tickweave.core.kafka.TopicSetup;
import dev.tickweave.core.settings.sources.NewsSettings;
import dev.tickweave.sentiment.AssetTagger;
import dev.tickweave.stage.Stage;
import io.quarkus.runtime.annotations.QuarkusMain;

/** Starts news-ingest. */
@QuarkusMain
public final class Main {
    private Main() {}

    public static void main(String... args) {
        Stage.run(
                settings -> {
                    NewsSettings.from(settings);
                    AssetTagger.from(settings);
                    TopicSetup.ensureBuiltIn(KafkaSettings.from(settings));
                },
                args);
    }
}
