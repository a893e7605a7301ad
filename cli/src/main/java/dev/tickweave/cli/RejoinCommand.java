package dev.tickweave.cli;

import dev.tickweave.cli.pipeline.EditReport;
import dev.tickweave.history.edits.Edit;
import dev.tickweave.history.stores.Days;
import java.io.IOException;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "rejoin",
        header = "Join stored trades and candles to news and macro values again",
        description = "Works on whole UTC days, in the lake and in PostgreSQL. Also corrects the times of estimated "
                + "macro values. Safe to interrupt, and works beside a running up.")
final class RejoinCommand extends EditCommand {
    @Mixin
    private RangeFlags range = new RangeFlags();

    @Option(names = "--rescore", description = "First renew the scores and tags that Tickweave itself worked out")
    private boolean rescore;

    @Override
    void run() throws IOException {
        Days days = new Days().add(range.fromMicros(), range.toMicros());
        openLake().close();
        EditReport report = edit(() -> Optional.of(new Edit.Join(days, days, true, rescore ? days : new Days())));
        report.print("Joined again:", terminal());
        if (report.isEmpty()) {
            terminal().print("Every join was already right");
        }
    }
}
