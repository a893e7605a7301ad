package dev.tickweave.rules;

import dev.tickweave.core.settings.Settings;
import dev.tickweave.rules.alerts.AlertSettings;
import dev.tickweave.rules.context.ArticleReader;
import dev.tickweave.rules.rollups.declaration.Declarations;
import dev.tickweave.sentiment.AssetTagger;
import dev.tickweave.sentiment.HeadlineScorer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;

/**
 * The enricher's settings, checked.
 *
 * @param stateDirectory holds the process id and scratch files; the state itself is in Kafka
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
                AssetTagger.from(settings),
                AlertSettings.from(settings),
                Declarations.from(settings),
                settings.parsed("TICKWEAVE_STATE_DIR", "a folder", Path::of),
                settings.text("TICKWEAVE_INSTANCE_ID"),
                settings.whole("TICKWEAVE_ENRICHER_THREADS", 1, 1, 64),
                settings.duration("TICKWEAVE_IDLE_EXIT"));
    }

    public ArticleReader articleReader() {
        return new ArticleReader(HeadlineScorer.bundled(), tagger);
    }

    /** Where files go that last no longer than the process. */
    public Path scratchFolder() {
        return stateDirectory.orElseGet(() -> Path.of(System.getProperty("java.io.tmpdir")));
    }
}
