package dev.tickweave.cli;

import dev.tickweave.cli.pipeline.PipelineSession;
import dev.tickweave.cli.pipeline.RunPlan;
import dev.tickweave.cli.terminal.Failure;
import dev.tickweave.cli.terminal.StopRequest;
import dev.tickweave.cli.terminal.Terminal;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.time.Micros;
import dev.tickweave.forecast.Forecast;
import dev.tickweave.forecast.ForecastRun;
import dev.tickweave.forecast.inputs.Hours;
import dev.tickweave.forecast.inputs.MarketSeries;
import dev.tickweave.forecast.training.ForecastModel;
import dev.tickweave.history.market.LakeHistory;
import dev.tickweave.lake.LakeReader;
import dev.tickweave.lake.LakeSettings;
import java.io.IOException;
import java.time.Clock;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "run",
        header = "Store the model's forecasts for hours that have passed",
        description = "Each is made from what was known at its hour, and is marked as not live. By default it covers"
                + " every stored hour after the model's training. Live forecasts are never replaced.")
final class ForecastRunCommand extends Subcommand {
    @Mixin
    private SymbolFlags symbol = new SymbolFlags();

    @Mixin
    private RangeFlags range = new RangeFlags();

    @Mixin
    private DataFlag data = new DataFlag();

    @Override
    void run() throws IOException {
        ForecastRun run = workOut();
        run.skipped()
                .forEach((fault, hours) -> terminal()
                        .say("No forecast for " + Terminal.count(hours.size(), "hour") + ", the first at "
                                + Micros.toIso(hours.get(0)) + ", because " + fault.reason()));
        if (run.hours() == 0) {
            throw Failure.ofRun("No hour could be forecast");
        }
        if (!run.rows().isEmpty()) {
            store(run.rows());
        }
        terminal()
                .print("Forecasts are stored for " + Terminal.count(run.hours(), "hour") + "; "
                        + Terminal.count(run.rows().size(), "row") + " new or changed");
    }

    private ForecastRun workOut() {
        try (LakeReader lake = data.openLake(settings())) {
            Instrument instrument = symbol.instrument(lake);
            ForecastModel model = ForecastCommand.modelOf(
                    instrument, LakeSettings.from(data.folder().settings(settings())));
            long trained = model.untilMicros();
            long from = range.fromMicros() == Long.MIN_VALUE ? trained : range.fromMicros();
            if (from < trained || range.toMicros() <= trained) {
                throw Failure.ofUsage("The model has learnt all up to " + Micros.toIso(trained)
                        + ", so it forecasts only from then on. Choose later hours, or train with an earlier --until");
            }
            long nowMicros = Micros.now(Clock.systemUTC());
            terminal().progress(() -> "Forecasting");
            MarketSeries series = MarketSeries.read(new LakeHistory(lake, instrument), from, nowMicros);
            long lastHour =
                    range.toMicros() != Long.MAX_VALUE ? nowMicros : series.isEmpty() ? from : series.endMicros();
            long to = Math.min(range.toMicros(), lastHour + 1);
            return ForecastRun.of(
                    model,
                    series,
                    Hours.between(from, to),
                    /* live= */ false,
                    Forecast.read(lake, instrument, from, Long.MAX_VALUE));
        }
    }

    private void store(List<Forecast> rows) throws IOException {
        RunPlan plan = RunPlan.ofStores(Tickweave.home(), data.folder(), settings());
        try (PipelineSession pipeline = open(plan)) {
            pipeline.startServers();
            pipeline.startStages();
            pipeline.run(() -> Forecast.send(rows, pipeline.kafka()));
            pipeline.awaitReady();
            pipeline.finish();
        } catch (StopRequest.Stopped e) {
            throw Failure.ofRun("Stopped before every forecast was stored. Running it again is safe");
        }
    }
}
