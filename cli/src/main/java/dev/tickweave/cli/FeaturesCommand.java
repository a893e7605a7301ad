package dev.tickweave.cli;

import dev.tickweave.cli.output.Format;
import dev.tickweave.cli.output.ResultTarget;
import dev.tickweave.cli.research.FeatureTable;
import dev.tickweave.history.features.Features;
import dev.tickweave.history.market.LakeHistory;
import dev.tickweave.lake.LakeReader;
import java.io.IOException;
import java.time.Duration;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "features",
        header = "Print a table for modelling, with no look-ahead",
        description = "A row covers the step that ends at its time, and holds only what was known by then. Rows are"
                + " sorted, numbers are doubles, and the default format is csv.")
final class FeaturesCommand extends Subcommand {
    @Mixin
    private SymbolFlags symbol = new SymbolFlags();

    @Option(names = "--every", paramLabel = "STEP", description = "The length of a step, such as 5m or 1d. Default: 1h")
    private Duration every = Duration.ofHours(1);

    @Mixin
    private RangeFlags range = new RangeFlags();

    @Mixin
    private OutputFlags output = new OutputFlags();

    @Mixin
    private DataFlag data = new DataFlag();

    @Override
    void run() throws IOException {
        ResultTarget target = output.target(Format.CSV, terminal());
        long fromMicros = range.fromMicros();
        try (LakeReader lake = data.openLake(settings())) {
            LakeHistory history = new LakeHistory(lake, symbol.instrument(lake));
            Features features = Features.of(history, every, fromMicros, range.toMicros());
            new FeatureTable(history.instrument(), features).writeTo(target);
        }
    }
}
