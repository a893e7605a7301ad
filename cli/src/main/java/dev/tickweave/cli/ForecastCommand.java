package dev.tickweave.cli;

import dev.tickweave.cli.terminal.Failure;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.forecast.ModelStore;
import dev.tickweave.forecast.training.ForecastModel;
import dev.tickweave.lake.LakeSettings;
import picocli.CommandLine.Command;

@Command(
        name = "forecast",
        header = "Forecast how much a price will move, and keep the score",
        description = "Volatility and a 90%% band of the return, 1 and 24 hours ahead. Once there is a model, up"
                + " stores a forecast each hour. This is no trading advice.",
        subcommands = {ForecastTrainCommand.class, ForecastRunCommand.class, ForecastReportCommand.class})
final class ForecastCommand {
    private ForecastCommand() {}

    static ForecastModel modelOf(Instrument instrument, LakeSettings lake) {
        try (ModelStore models = ModelStore.open(lake)) {
            return models.of(instrument)
                    .orElseThrow(() -> Failure.ofUsage(instrument.key() + " has no model yet. Run: tickweave forecast"
                            + " train --symbol " + instrument.symbol() + " --venue " + instrument.venue()));
        }
    }
}
