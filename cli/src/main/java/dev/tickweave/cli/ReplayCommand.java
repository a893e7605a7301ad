package dev.tickweave.cli;

import dev.tickweave.cli.pipeline.EditReport;
import dev.tickweave.cli.pipeline.FolderEdits;
import dev.tickweave.cli.pipeline.PipelineSession;
import dev.tickweave.cli.pipeline.RunPlan;
import dev.tickweave.cli.replay.NewRows;
import dev.tickweave.cli.replay.Playlist;
import dev.tickweave.cli.replay.Sender;
import dev.tickweave.cli.replay.Summary;
import dev.tickweave.cli.terminal.Failure;
import dev.tickweave.cli.terminal.StopRequest;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.settings.Source;
import dev.tickweave.history.edits.Edit;
import dev.tickweave.lake.LakeReader;
import dev.tickweave.lake.LakeSettings;
import dev.tickweave.rules.rollups.declaration.Declarations;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "replay",
        header = "Send recorded files through the pipeline, and store the result",
        description = "Formats are recognised by content. Every file is read through before anything is stored. "
                + "No source is contacted, and replaying a file again is safe, except to a declared topic. "
                + "Works beside a running up.")
final class ReplayCommand extends Subcommand {
    /** Below this, the optimising compiler costs more than it saves. */
    private static final long RECORDS_OF_A_LONG_RUN = 1_000_000;

    @Mixin
    private FileFlags files = new FileFlags();

    @Mixin
    private DataFlag data = new DataFlag();

    @Option(names = "--serve", description = "Stay up afterwards, with the dashboard")
    private boolean staysUp;

    @Mixin
    private ServeFlags serve = new ServeFlags();

    @Mixin
    private StreamsFlag streams = new StreamsFlag();

    @Mixin
    private AlertsFlag alerts = new AlertsFlag();

    @Override
    void run() throws IOException {
        long began = System.nanoTime();
        if (serve.length() != null && !staysUp) {
            throw Failure.ofUsage("--for needs --serve, since a replay otherwise ends when all is stored");
        }
        Settings settings = alerts.applyTo(streams.applyTo(settings()));
        Declarations declared = Declarations.from(settings);
        Playlist playlist = files.check(declared, terminal());
        LakeSettings location = LakeSettings.from(data.folder().settings(settings));
        try (LakeReader lake = LakeReader.open(location)) {
            playlist.requireAgreementWith(lake);
        }
        try (PipelineSession pipeline = open(plan(settings, playlist))) {
            pipeline.startServers();
            NewRows rows = new NewRows(pipeline.kafka());
            pipeline.run(rows::mark);
            FolderEdits edits = new FolderEdits(pipeline, data.folder(), terminal());
            edits.expectArrivals();
            pipeline.startStages();
            pipeline.run(() -> new Sender(pipeline, terminal()).send(playlist));
            pipeline.awaitReady();
            pipeline.finish();
            pipeline.run(rows::collect);
            EditReport rejoined = edits.joinArrivals();
            Summary.print(playlist, rows, Duration.ofNanos(System.nanoTime() - began), terminal());
            rejoined.print("Stored earlier, and joined again:", terminal());
            if (hasPassedOverTrades(playlist, location)) {
                edits.make(() -> Optional.of(new Edit.Repair()))
                        .print("Trades that lay among older ones were worked in:", terminal());
            }
            if (staysUp) {
                pipeline.serve(serve.length());
            }
        } catch (StopRequest.Stopped e) {
            throw Failure.ofRun("Stopped before everything was stored. " + playlist.adviceOnRepeating());
        }
    }

    private static boolean hasPassedOverTrades(Playlist playlist, LakeSettings location) {
        try (LakeReader lake = LakeReader.open(location)) {
            return playlist.hasPassedOverTrades(lake);
        }
    }

    private RunPlan plan(Settings settings, Playlist playlist) {
        return new RunPlan(
                Tickweave.home(),
                data.folder(),
                settings,
                Map.of(Source.SETTING, "none"),
                /* simulated= */ false,
                staysUp ? serve.port() : null,
                serve.kafkaPort(),
                playlist.records() < RECORDS_OF_A_LONG_RUN ? RunPlan.Length.SHORT : RunPlan.Length.LONG);
    }
}
