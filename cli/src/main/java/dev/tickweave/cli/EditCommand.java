package dev.tickweave.cli;

import dev.tickweave.cli.pipeline.DataFolder;
import dev.tickweave.cli.pipeline.EditReport;
import dev.tickweave.cli.pipeline.FolderEdits;
import dev.tickweave.cli.pipeline.PipelineSession;
import dev.tickweave.cli.pipeline.RunPlan;
import dev.tickweave.cli.terminal.Failure;
import dev.tickweave.cli.terminal.StopRequest;
import dev.tickweave.history.edits.Edit;
import dev.tickweave.lake.LakeReader;
import dev.tickweave.lake.LakeSettings;
import java.io.IOException;
import java.util.Optional;
import java.util.function.Supplier;
import picocli.CommandLine.Mixin;

/** What the commands that change stored rows share: they bring the stores up to date, and then make one edit. */
abstract class EditCommand extends Subcommand {
    @Mixin
    private DataFlag data = new DataFlag();

    /** Refuses a folder that has no lake. */
    final LakeReader openLake() {
        LakeSettings location = LakeSettings.from(data.folder().settings(settings()));
        LakeReader lake = LakeReader.open(location);
        if (lake.tables().isEmpty()) {
            lake.close();
            throw data.noLake(location);
        }
        return lake;
    }

    /** Called once the servers run, before any stage does. */
    void prepare(FolderEdits edits) {}

    /** {@code planned} is asked once nothing else can write. */
    final EditReport edit(Supplier<Optional<Edit>> planned) throws IOException {
        DataFolder folder = data.folder();
        RunPlan plan = RunPlan.ofStores(Tickweave.home(), folder, settings());
        try (PipelineSession pipeline = open(plan)) {
            pipeline.startServers();
            FolderEdits edits = new FolderEdits(pipeline, folder, terminal());
            prepare(edits);
            pipeline.startStages();
            pipeline.awaitReady();
            pipeline.finish();
            return edits.make(planned);
        } catch (StopRequest.Stopped e) {
            throw Failure.ofRun("Stopped before it was done. Run the command again to finish");
        }
    }

    final DataFolder folder() {
        return data.folder();
    }
}
