package dev.tickweave.cli.pipeline;

import dev.tickweave.core.json.Labels;
import dev.tickweave.core.settings.SettingException;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.settings.Source;
import dev.tickweave.core.settings.dashboard.DashboardSettings;
import dev.tickweave.core.settings.sources.FredSettings;
import dev.tickweave.core.settings.sources.NewsSettings;
import dev.tickweave.core.settings.stores.SinkSettings;
import dev.tickweave.forecast.ForecastSettings;
import dev.tickweave.lake.LakeSettings;
import dev.tickweave.rules.EnricherSettings;
import dev.tickweave.sentiment.AssetTagger;
import dev.tickweave.venues.TradesSettings;
import java.util.List;
import java.util.Set;

/** The services, in the order that records pass through them. */
public enum StageKind {
    TRADES_INGEST,
    NEWS_INGEST,
    FRED_INGEST,
    ENRICHER,
    SINK_WRITER,
    FORECASTER,
    DASHBOARD;

    /** Its module's name, which is also its name in messages and in run.json. */
    public String label() {
        return Labels.of(this).replace('_', '-');
    }

    /** The sources that it records; none for a stage that is not an ingester. */
    Set<Source> sources() {
        return switch (this) {
            case TRADES_INGEST -> Set.of(Source.VENUES);
            case NEWS_INGEST -> Set.of(Source.NEWSAPI, Source.RSS);
            case FRED_INGEST -> Set.of(Source.FRED);
            case ENRICHER, SINK_WRITER, FORECASTER, DASHBOARD -> Set.of();
        };
    }

    boolean ingests() {
        return !sources().isEmpty();
    }

    /** Whether it has work only in a run that stays up. */
    boolean onlyServes() {
        return this == FORECASTER || this == DASHBOARD;
    }

    /** Whether it reads Kafka, and so has lag and may exit when idle. */
    boolean consumes() {
        return this == ENRICHER || this == SINK_WRITER;
    }

    /** Throws a {@link SettingException} for the first variable that this stage would refuse. */
    void check(Settings settings) {
        Object unused = switch (this) {
            case TRADES_INGEST -> TradesSettings.from(settings);
            case NEWS_INGEST -> List.of(NewsSettings.from(settings), AssetTagger.from(settings));
            case FRED_INGEST -> FredSettings.from(settings);
            case ENRICHER -> EnricherSettings.from(settings);
            case SINK_WRITER -> List.of(LakeSettings.from(settings), SinkSettings.from(settings));
            case FORECASTER -> ForecastSettings.from(settings);
            case DASHBOARD -> DashboardSettings.from(settings);
        };
    }
}
