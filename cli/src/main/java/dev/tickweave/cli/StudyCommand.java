package dev.tickweave.cli;

import dev.tickweave.cli.output.Destination;
import dev.tickweave.cli.output.Format;
import dev.tickweave.cli.output.ResultTarget;
import dev.tickweave.cli.research.StudyTable;
import dev.tickweave.cli.terminal.Failure;
import dev.tickweave.core.json.Labels;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.history.market.HeadlineFilter;
import dev.tickweave.history.market.LakeHistory;
import dev.tickweave.history.study.Study;
import dev.tickweave.history.study.StudyChart;
import dev.tickweave.history.study.StudyEvents;
import dev.tickweave.history.study.StudyQuestion;
import dev.tickweave.history.study.StudyResult;
import dev.tickweave.lake.LakeReader;
import dev.tickweave.sentiment.Tone;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "study",
        header = "Measure what prices did around headlines or releases",
        description = "Compares the moves before and after them with those usual for the hour and weekday, and says"
                + " what could be chance. The default format is table.")
final class StudyCommand extends Subcommand {
    @Mixin
    private SymbolFlags symbol = new SymbolFlags();

    @Option(
            names = "--match",
            paramLabel = "WORDS",
            description = "Only titles with all these words, in any inflection. Commas part alternatives")
    private @Nullable String words;

    @Option(names = "--sentiment", paramLabel = "TONE", description = "Only positive, neutral or negative headlines")
    private @Nullable String sentiment;

    @Option(names = "--source", paramLabel = "NAME", description = "Only headlines from this source")
    private @Nullable String source;

    @Option(
            names = "--asset",
            paramLabel = "TICKER",
            description = "Headlines on this asset, or on any. Default: the symbol's own")
    private @Nullable String asset;

    @Option(names = "--stories", description = "Count only the first headline of each story")
    private boolean stories;

    @Option(names = "--series", paramLabel = "ID", description = "Study this macro series' releases instead")
    private @Nullable String series;

    @Option(names = "--horizons", split = ",", paramLabel = "LENGTH", description = "Default: 5m,1h,1d")
    private List<Duration> horizons = new ArrayList<>();

    @Option(names = "--chart", paramLabel = "FILE.svg", description = "Also draw the average path")
    private @Nullable Path chart;

    @Mixin
    private RangeFlags range = new RangeFlags();

    @Mixin
    private OutputFlags output = new OutputFlags();

    @Mixin
    private DataFlag data = new DataFlag();

    @Override
    void run() throws IOException {
        ResultTarget target = output.target(Format.TABLE, terminal());
        long fromMicros = range.fromMicros();
        if (series != null && (words != null || sentiment != null || source != null || asset != null || stories)) {
            throw Failure.ofUsage("--series studies releases, so it cannot go with the options that choose headlines");
        }
        if (chart != null && chart.toString().matches("(?i).*\\.(png|jpe?g|pdf)")) {
            throw Failure.ofUsage("--chart draws SVG, so give a name that ends in .svg");
        }
        try (LakeReader lake = data.openLake(settings());
                Destination picture = chart == null ? null : Destination.of(chart)) {
            Instrument instrument = symbol.instrument(lake);
            StudyResult study = Study.of(
                    new LakeHistory(lake, instrument),
                    new StudyQuestion(events(instrument), horizons, fromMicros, range.toMicros(), picture != null));
            if (picture != null) {
                picture.line(StudyChart.svg(study).strip());
                picture.finish();
            }
            StudyTable.write(study, target);
        }
    }

    private StudyEvents events(Instrument instrument) {
        if (series != null) {
            return new StudyEvents.Releases(series);
        }
        String ticker = asset == null ? instrument.asset() : asset.toUpperCase(Locale.ROOT);
        Tone tone = sentiment == null ? null : Labels.parse("--sentiment", sentiment, Tone.values());
        return new StudyEvents.Headlines(
                new HeadlineFilter("any".equalsIgnoreCase(asset) ? null : ticker, words, tone, source), stories);
    }
}
