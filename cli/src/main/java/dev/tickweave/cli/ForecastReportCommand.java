package dev.tickweave.cli;

import dev.tickweave.cli.forecast.ForecastReport;
import dev.tickweave.cli.terminal.Failure;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.time.Micros;
import dev.tickweave.forecast.Forecast;
import dev.tickweave.forecast.Scorecard;
import dev.tickweave.forecast.inputs.Horizon;
import dev.tickweave.forecast.inputs.MarketSeries;
import dev.tickweave.forecast.training.ForecastModel;
import dev.tickweave.history.market.LakeHistory;
import dev.tickweave.lake.LakeReader;
import dev.tickweave.lake.LakeSettings;
import java.io.IOException;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "report",
        header = "Score the stored forecasts against HAR and EWMA",
        description = "Live forecasts are scored apart from those made afterwards. Starts nothing.")
final class ForecastReportCommand extends Subcommand {
    @Mixin
    private SymbolFlags symbol = new SymbolFlags();

    @Mixin
    private RangeFlags range = new RangeFlags();

    @Mixin
    private DataFlag data = new DataFlag();

    @Override
    void run() throws IOException {
        try (LakeReader lake = data.openLake(settings())) {
            Instrument instrument = symbol.instrument(lake);
            ForecastModel model = ForecastCommand.modelOf(
                    instrument, LakeSettings.from(data.folder().settings(settings())));
            List<Forecast> stored = Forecast.read(lake, instrument, range.fromMicros(), range.toMicros());
            if (stored.isEmpty()) {
                throw Failure.ofUsage(instrument.key() + " has no stored forecasts"
                        + (range.isGiven() ? " in that range" : "") + ". Store some with forecast run, or with up");
            }
            long firstMicros = stored.get(0).madeMicros();
            long lastMicros = stored.get(stored.size() - 1).madeMicros();
            MarketSeries series = MarketSeries.read(
                    new LakeHistory(lake, instrument), firstMicros, lastMicros + Horizon.DAY.micros());
            ForecastReport report = new ForecastReport(terminal());
            terminal()
                    .print("Forecasts of " + instrument.key() + " from " + Micros.toIso(firstMicros) + " to "
                            + Micros.toIso(lastMicros));
            report.print(Scorecard.of(stored, series));
            terminal().print("");
            report.print(model);
        }
    }
}
