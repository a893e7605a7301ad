package dev.tickweave.cli;

import dev.tickweave.cli.pipeline.FolderDatabase;
import dev.tickweave.cli.terminal.Columns;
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
import java.util.Set;
import java.util.StringJoiner;
import java.util.concurrent.locks.LockSupport;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "audit",
        header = "Check the stores against raw_trades and each other",
        description = "Recomputes candles and joins, compares the lake with PostgreSQL, and lists holes, duplicates and"
                + " look-ahead. Prints what differs and exits 1; repair mends it.")
final class AuditCommand extends Subcommand {
    private static final int MOST_HOLES_SHOWN = 200;
    private static final int MOST_SHOWN_OF_A_TABLE = 20;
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
                if (database.mayBeInUse() && findings.count() > 0) {
                    terminal().say("Looking again, since rows may be on their way");
                    LockSupport.parkNanos(
                            location.commitInterval().plus(PIPELINE_DELAY).toNanos());
                    findings.confirmBy(Audit.of(lake, warehouse, retainedFrom));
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
        Columns tables = new Columns();
        findings.rows()
                .forEach((table, rows) -> tables.add(
                        table,
                        Terminal.count(rows, "row"),
                        findings.countIn(table) == 0 ? "" : Terminal.count(findings.countIn(table), "difference")));
        tables.printTo(terminal());
        findings.holes().stream()
                .limit(MOST_HOLES_SHOWN)
                .forEach(hole -> terminal().print("Known hole: " + Terminal.printable(hole)));
        findings.rows().keySet().forEach(table -> list(table, findings));
        if (findings.count() > 0) {
            terminal().flush();
            throw Failure.ofRun("The audit found " + Terminal.count(findings.count(), "difference") + ". "
                    + advice(findings.remedies()));
        }
        terminal().print("No differences");
    }

    private void list(String table, Findings findings) {
        findings.differencesIn(table).stream()
                .limit(MOST_SHOWN_OF_A_TABLE)
                .forEach(line -> terminal().print(table + ": " + Terminal.printable(line)));
        long more = findings.countIn(table) - MOST_SHOWN_OF_A_TABLE;
        if (more > 0) {
            terminal().print(String.format(Locale.ROOT, "%s: and %,d more", table, more));
        }
    }

    private static String advice(Set<Findings.Remedy> remedies) {
        StringJoiner advice = new StringJoiner(". ");
        if (remedies.contains(Findings.Remedy.REPAIR)) {
            advice.add("To mend the stores: tickweave repair");
        } else if (remedies.contains(Findings.Remedy.REJOIN)) {
            advice.add("To mend the joins: tickweave rejoin, or the slower tickweave repair");
        }
        if (remedies.contains(Findings.Remedy.FORGET)) {
            advice.add(
                    "Where trades and the venue's own candles disagree, take the wrong file back with tickweave forget");
        }
        return advice.toString();
    }
}
