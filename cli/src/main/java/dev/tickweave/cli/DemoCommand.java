package dev.tickweave.cli;

import dev.tickweave.cli.forecast.DemoForecast;
import dev.tickweave.cli.pipeline.DataFolder;
import dev.tickweave.cli.pipeline.Pipeline;
import dev.tickweave.cli.pipeline.RunPlan;
import dev.tickweave.cli.terminal.StopRequest;
import dev.tickweave.cli.terminal.Terminal;
import dev.tickweave.lake.LakeSettings;
import dev.tickweave.rules.alerts.custom.RuleFile;
import dev.tickweave.simulator.demo.DemoMarket;
import java.io.IOException;
import java.time.Clock;
import java.util.HashMap;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "demo",
        header = "Run the whole pipeline on a simulated market",
        description = "Needs no network. Everything is kept in DIR/demo, and no outside store is touched.")
final class DemoCommand extends Subcommand {
    private static final String RULES = "examples/alerts/news-and-price.yaml";

    @Mixin
    private DataFlag data = new DataFlag();

    @Mixin
    private ServeFlags serve = new ServeFlags();

    @Override
    void run() throws IOException {
        DataFolder folder = data.folder().demo();
        try (DemoMarket market = DemoMarket.start(folder.path(), Clock.systemUTC());
                Pipeline pipeline = prepare(plan(folder, market))) {
            pipeline.startServers();
            pipeline.run(() -> terminal()
                    .say("Sent " + Terminal.count(market.sendHistory(pipeline.kafka()), "trade") + " of history"));
            pipeline.startStages();
            pipeline.awaitReady();
            market.beginShow();
            new DemoForecast(market, pipeline.kafka(), LakeSettings.from(pipeline.settings()), terminal()).start();
            pipeline.serve(serve.length());
        } catch (StopRequest.Stopped e) {
            terminal().say("Stopped while starting");
            return;
        }
        terminal().say("Stopped. To see the rows: tickweave export candles --data " + folder.path());
    }

    private RunPlan plan(DataFolder folder, DemoMarket market) {
        Map<String, String> variables = new HashMap<>(market.environment());
        variables.put(
                RuleFile.SETTING,
                Tickweave.home().resolve(RULES).toAbsolutePath().toString());
        return new RunPlan(
                Tickweave.home(),
                folder,
                settings(),
                variables,
                /* simulated= */ true,
                serve.port(),
                serve.kafkaPort(),
                RunPlan.Length.SHORT);
    }
}
