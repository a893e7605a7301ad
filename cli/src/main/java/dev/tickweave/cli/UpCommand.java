package dev.tickweave.cli;

import dev.tickweave.cli.backfill.RecentHistory;
import dev.tickweave.cli.pipeline.Pipeline;
import dev.tickweave.cli.pipeline.RunPlan;
import dev.tickweave.cli.terminal.Failure;
import dev.tickweave.cli.terminal.StopRequest;
import dev.tickweave.core.settings.SettingException;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.settings.Source;
import dev.tickweave.venues.Venues;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "up",
        header = "Run the whole pipeline on live sources",
        description = "Restarts any stage that dies. On Ctrl-C or SIGTERM, stores what it has and stops.")
final class UpCommand extends Subcommand {
    @Mixin
    private DataFlag data = new DataFlag();

    @Option(
            names = "--sources",
            completionCandidates = SourceNames.class,
            paramLabel = "LIST",
            description = "Some of ${COMPLETION-CANDIDATES}; or none, to leave the topics to your own "
                    + "producers. Default: binance, coinbase, fred, and newsapi if it has a key or else rss")
    private @Nullable String sources;

    @Option(
            names = "--history",
            paramLabel = "TIME",
            description = "Also download this much of the past, such as 30d, as one-minute candles")
    private @Nullable Duration history;

    @Mixin
    private ServeFlags serve = new ServeFlags();

    @Mixin
    private StreamsFlag streams = new StreamsFlag();

    @Mixin
    private AlertsFlag alerts = new AlertsFlag();

    @Override
    void run() throws IOException {
        RunPlan plan = plan();
        RecentHistory recent =
                history == null ? null : new RecentHistory(plan.folder(), withOverrides(plan), history, terminal());
        try (Pipeline pipeline = prepare(plan)) {
            pipeline.startServers();
            pipeline.startStages();
            pipeline.awaitReady();
            if (recent != null) {
                recent.start(open(besideItself(plan)));
            }
            pipeline.serve(serve.length());
        } catch (StopRequest.Stopped e) {
            terminal().say("Stopped while starting");
            return;
        }
        if (recent != null) {
            recent.throwIfNotStored();
        }
        terminal().say("Stopped");
    }

    static final class SourceNames implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return Venues.sources().iterator();
        }
    }

    private RunPlan plan() {
        return new RunPlan(
                Tickweave.home(),
                data.folder(),
                alerts.applyTo(streams.applyTo(settings())),
                sources == null ? Map.of() : checked(sources),
                /* simulated= */ false,
                serve.port(),
                serve.kafkaPort(),
                RunPlan.Length.LONG);
    }

    /** The plan of work that attaches to a run once it is serving. */
    private static RunPlan besideItself(RunPlan plan) {
        return new RunPlan(
                plan.home(),
                plan.folder(),
                plan.given(),
                plan.overrides(),
                plan.simulated(),
                null,
                null,
                plan.length());
    }

    private static Settings withOverrides(RunPlan plan) {
        Map<String, String> values = new HashMap<>(plan.given().asMap());
        values.putAll(plan.overrides());
        return new Settings(values);
    }

    private static Map<String, String> checked(String sources) {
        if (sources.isBlank()) {
            throw Failure.ofUsage("--sources is empty; give some sources, or none");
        }
        Map<String, String> variable = Map.of(Source.SETTING, sources);
        try {
            Venues.requireLive(new Settings(variable));
        } catch (SettingException e) {
            throw Failure.ofUsage(String.valueOf(e.getMessage()).replace(Source.SETTING, "--sources"));
        }
        return variable;
    }
}
