package dev.tickweave.enricher;

import dev.tickweave.core.settings.SettingException;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.enricher.alerts.AlertSettings;
import dev.tickweave.enricher.context.ArticleReader;
import dev.tickweave.enricher.rollups.declaration.Declarations;
import dev.tickweave.sentiment.AssetTagger;
import dev.tickweave.sentiment.HeadlineScorer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;

/**
 * The enricher's settings, checked.
 *
 * @param stateDirectory holds only the process id; the state itself is in Kafka
 * @param instanceId a name that this instance keeps across restarts, so that it takes its partitions back at once
 */
public record EnricherSettings(
        AssetTagger tagger,
        AlertSettings alerts,
        Declarations declarations,
        Optional<Path> stateDirectory,
        Optional<String> instanceId,
        int threads,
        Optional<Duration> idleExit) {
    public static EnricherSettings from(Settings settings) {
        return new EnricherSettings(
                tagger(settings),
                AlertSettings.from(settings),
                Declarations.from(settings),
                settings.parsed("TICKWEAVE_STATE_DIR", "a folder", Path::of),
                settings.text("TICKWEAVE_INSTANCE_ID"),
                settings.whole("TICKWEAVE_ENRICHER_THREADS", 1, 1, 64),
                settings.duration("TICKWEAVE_IDLE_EXIT"));
    }

    ArticleReader articleReader() {
        return new ArticleReader(HeadlineScorer.bundled(), tagger);
    }

    private static AssetTagger tagger(Settings settings) {
        try {
            return AssetTagger.withSetting(settings.text("TICKWEAVE_ASSETS", ""));
        } catch (IllegalArgumentException e) {
            throw new SettingException(String.valueOf(e.getMessage()));
        }
    }
}
