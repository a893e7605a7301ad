package dev.tickweave.cli;

import dev.tickweave.cli.pipeline.EditReport;
import dev.tickweave.cli.pipeline.FolderEdits;
import dev.tickweave.history.edits.Edit;
import java.io.IOException;
import java.util.Optional;
import picocli.CommandLine.Command;

@Command(
        name = "repair",
        header = "Bring the lake, PostgreSQL and the enricher's state back into agreement",
        description =
                "Gathers the trades, articles, macro values and reported candles that either store has, and works "
                        + "out all else from them. Safe to interrupt, and works beside a running up.")
final class RepairCommand extends EditCommand {
    @Override
    void run() throws IOException {
        if (!folder().hasDatabase(settings())) {
            openLake().close();
        }
        EditReport report = edit(() -> Optional.of(new Edit.Repair()));
        report.print("Repaired:", terminal());
        terminal().print(report.isEmpty() ? "The stores already agreed" : "The stores now agree");
    }

    @Override
    void prepare(FolderEdits edits) {
        edits.expectRepair();
    }
}
