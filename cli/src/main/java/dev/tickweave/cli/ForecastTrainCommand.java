package dev.tickweave.cli;

import dev.tickweave.cli.forecast.ForecastReport;
import dev.tickweave.cli.terminal.Failure;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.time.Micros;
import dev.tickweave.core.time.Times;
import dev.tickweave.forecast.ModelStore;
import dev.tickweave.forecast.training.ForecastModel;
import dev.tickweave.forecast.training.ModelTrainer;
import dev.tickweave.forecast.training.TooLittleHistoryException;
import dev.tickweave.history.market.LakeHistory;
import dev.tickweave.history.market.MarketHistory;
import dev.tickweave.lake.LakeReader;
import dev.tickweave.lake.LakeSettings;
import java.io.IOException;
import java.time.Clock;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "train",
        header = "Fit a model on what was known at a time",
        description = "The same known data gives the same model. It is stored beside the lake, and used from then on.")
final class ForecastTrainCommand extends Subcommand {
    private static final int ADVISED_DAYS = 365;

    @Mixin
    private SymbolFlags symbol = new SymbolFlags();

    @Option(names = "--until", paramLabel = "TIME", description = "Use only what was known by then. Default: now")
    private @Nullable String until;

    @Mixin
    private DataFlag data = new DataFlag();

    @Override
    void run() throws IOException {
        long nowMicros = Micros.now(Clock.systemUTC());
        long untilMicros = until == null ? nowMicros : Times.parse("--until", until);
        LakeSettings location = LakeSettings.from(data.folder().settings(settings()));
        try (LakeReader lake = LakeReader.open(location);
                ModelStore models = ModelStore.open(location)) {
            Instrument instrument =
                    LakeHistory.venuesOf(lake, symbol.named().symbol()).isEmpty()
                            ? symbol.named()
                            : symbol.instrument(lake);
            ForecastModel model = trainerOf(new LakeHistory(lake, instrument), Math.min(untilMicros, nowMicros))
                    .train(doing -> terminal().progress(() -> doing));
            terminal().say("Stored " + models.save(model));
            new ForecastReport(terminal()).print(model);
        }
    }

    private static ModelTrainer trainerOf(MarketHistory history, long untilMicros) {
        try {
            return ModelTrainer.on(history, untilMicros);
        } catch (TooLittleHistoryException e) {
            Instrument instrument = history.instrument();
            throw Failure.ofUsage(e.getMessage() + ". Run: tickweave backfill " + instrument.symbol() + " --venue "
                    + instrument.venue() + " --width 5m --from "
                    + Micros.toDate(untilMicros).minusDays(ADVISED_DAYS));
        }
    }
}
