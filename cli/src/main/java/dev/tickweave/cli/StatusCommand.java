package dev.tickweave.cli;

import dev.tickweave.cli.pipeline.DataFolder;
import dev.tickweave.cli.pipeline.RunFile;
import dev.tickweave.cli.status.HoleReport;
import dev.tickweave.cli.status.MissingCandleReport;
import dev.tickweave.cli.status.RunReport;
import dev.tickweave.cli.terminal.Failure;
import dev.tickweave.core.settings.Settings;
import java.io.IOException;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Optional;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "status",
        header = "Show each stage's health and lag, each source's state, and the open holes",
        description = "When nothing runs, shows the holes that the lake records.")
final class StatusCommand extends Subcommand {
    @Mixin
    private DataFlag data = new DataFlag();

    @Option(names = "--dumps", description = "Print only the address of each Binance dump file that would fill a hole")
    private boolean dumpsOnly;

    @Option(names = "--check", description = "Exit with 1 if nothing runs, or if a stage, server or source is unwell")
    private boolean checks;

    @Override
    void run() throws IOException {
        if (checks && dumpsOnly) {
            throw Failure.ofUsage("--check and --dumps do not go together");
        }
        DataFolder given = data.folder();
        boolean onlyDemoRuns =
                RunFile.read(given).isEmpty() && RunFile.read(given.demo()).isPresent();
        DataFolder folder = onlyDemoRuns && !dumpsOnly ? given.demo() : given;
        Settings settings = folder.settings(settings());
        LocalDate today = LocalDate.now(ZoneOffset.UTC);
        if (dumpsOnly) {
            HoleReport.read(settings, today).printDumps(terminal());
            return;
        }
        Optional<Set<String>> unwell =
                RunFile.read(folder).map(run -> new RunReport(run, settings, terminal()).print(folder));
        if (unwell.isEmpty()) {
            terminal().print("Nothing is running in " + folder.path());
        }
        terminal().print("");
        terminal().flush();
        HoleReport.read(settings, today).print(terminal());
        MissingCandleReport.print(settings, terminal());
        if (checks && !unwell.equals(Optional.of(Set.of()))) {
            terminal().flush();
            throw Failure.ofRun(
                    unwell.map(names -> "Unwell: " + String.join(", ", names)).orElse("Unwell: nothing is running"));
        }
    }
}
