package dev.tickweave.cli;

import dev.tickweave.cli.pipeline.FolderDatabase;
import dev.tickweave.cli.terminal.Failure;
import dev.tickweave.cli.terminal.Terminal;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.time.Micros;
import dev.tickweave.history.audit.Audit;
import dev.tickweave.history.audit.Findings;
import dev.tickweave.lake.LakeReader;
import dev.tickweave.lake.LakeSettings;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.Locale;
import java.util.concurrent.locks.LockSupport;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "audit",
        header = "Check the stores against raw_trades and each other",
        description = "Recomputes candles, compares the lake with PostgreSQL, and lists holes, duplicates and"
                + " look-ahead. Prints what differs and exits 1.")
final class AuditCommand extends Subcommand {
    private static final int MOST_SHOWN = 200;
    private static final Duration PIPELINE_DELAY = Duration.ofSeconds(5);

    @Mixin
    private DataFlag data = new DataFlag();

    @Override
    void run() throws IOException {
        Settings settings = data.folder().settings(settings());
        LakeSettings location = LakeSettings.from(settings);
        long retainedFrom = settings.duration("TICKWEAVE_WAREHOUSE_RETENTION")
                .map(kept -> Micros.of(Instant.now().minus(kept).plus(Duration.ofHours(1))))
                .orElse(Long.MIN_VALUE);
        try (LakeReader lake = LakeReader.open(location)) {
            if (lake.tables().isEmpty()) {
                throw data.noLake(location);
            }
            try (FolderDatabase database = FolderDatabase.open(data.folder(), settings);
                    Connection warehouse = database.connect()) {
                if (warehouse == null) {
                    terminal().say("There is no PostgreSQL to compare with, so only the lake is checked");
                }
                Findings findings = Audit.of(lake, warehouse, retainedFrom);
                if (database.mayBeInUse() && !findings.differences().isEmpty()) {
                    terminal().say("Looking again, since rows may be on their way");
                    LockSupport.parkNanos(
                            location.commitInterval().plus(PIPELINE_DELAY).toNanos());
                    findings.differences()
                            .retainAll(Audit.of(lake, warehouse, retainedFrom).differences());
                }
                report(findings);
            }
        } catch (SQLException e) {
            throw Failure.ofRun("PostgreSQL cannot be read: "
                    + String.valueOf(e.getMessage()).lines().findFirst().orElse(""));
        }
    }

    private void report(Findings findings) {
        findings.checked()
                .forEach((what, count) -> terminal().print(String.format(Locale.ROOT, "%,14d %s", count, what)));
        findings.holes().stream()
                .limit(MOST_SHOWN)
                .forEach(hole -> terminal().print("Known hole: " + Terminal.printable(hole)));
        findings.differences().stream()
                .limit(MOST_SHOWN)
                .forEach(line -> terminal().print(Terminal.printable(line)));
        int differences = findings.differences().size();
        if (differences > 0) {
            terminal().flush();
            throw Failure.ofRun("The audit found " + Terminal.count(differences, "difference")
                    + (differences > MOST_SHOWN ? "; the first are shown" : ""));
        }
        terminal().print("No differences");
    }
}
