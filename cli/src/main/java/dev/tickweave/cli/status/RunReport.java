package dev.tickweave.cli.status;

import dev.tickweave.cli.pipeline.DataFolder;
import dev.tickweave.cli.pipeline.RunFile;
import dev.tickweave.cli.pipeline.StageClient;
import dev.tickweave.cli.pipeline.StageKind;
import dev.tickweave.cli.terminal.Columns;
import dev.tickweave.cli.terminal.Terminal;
import dev.tickweave.core.json.Labels;
import dev.tickweave.core.settings.DatabaseUrl;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.settings.dashboard.HealthFile;
import dev.tickweave.core.table.SourceStatus;
import dev.tickweave.embedded.Loopback;
import java.net.URI;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** The stages and sources of a running pipeline. */
public record RunReport(RunFile run, Settings settings, Terminal terminal) {
    private static final String SOURCES = "SELECT source, state, since, last_event_at, detail FROM sources"
            + " WHERE updated_at >= ? ORDER BY source";

    /** Returns the names of the processes and sources that are unwell. */
    public SortedSet<String> print(DataFolder folder) {
        Map<String, String> troubles = HealthFile.read(HealthFile.in(folder.path()));
        SortedSet<String> unwell = new TreeSet<>(troubles.keySet());
        terminal.print(
                "Running in " + folder.path() + " since " + toSecond(run.started()) + " (pid " + run.pid() + ")");
        terminal.print("Kafka " + run.kafka() + (run.dashboard() == null ? "" : ", dashboard " + run.dashboard()));
        terminal.print("");
        stages(unwell).printTo(terminal);
        troubles.values().forEach(trouble -> terminal.print(Terminal.printable(trouble)));
        terminal.print("");
        try {
            printSources(unwell);
        } catch (SQLException e) {
            unwell.add("postgres");
            terminal.print("The sources are unknown, because PostgreSQL says: "
                    + Terminal.printable(String.valueOf(e.getMessage())));
        }
        return unwell;
    }

    private Columns stages(Set<String> unwell) {
        Columns lines = new Columns().add("STAGE", "PID", "STATE", "LAG");
        run.stages().forEach((name, stage) -> {
            if (stage.pid() == null) {
                lines.add(name, "", "idle");
                return;
            }
            boolean isDashboard = name.equals(StageKind.DASHBOARD.label()) && run.dashboard() != null;
            StageClient client =
                    new StageClient(isDashboard ? URI.create(run.dashboard()).getHost() : Loopback.HOST, stage.port());
            Optional<String> whyNot = client.whyNotReady();
            whyNot.ifPresent(why -> unwell.add(name));
            String lag = client.lag().entrySet().stream()
                    .map(reader -> String.format(Locale.ROOT, "%s %,d", reader.getKey(), reader.getValue()))
                    .collect(Collectors.joining(", "));
            lines.add(name, stage.pid().toString(), whyNot.isEmpty() ? "ready" : "not ready", lag, whyNot.orElse(""));
        });
        return lines;
    }

    private void printSources(Set<String> unwell) throws SQLException {
        // run.json does not hold the password of an outside database.
        DatabaseUrl database = run.hasEmbeddedDatabase()
                ? DatabaseUrl.parse(run.postgres())
                : DatabaseUrl.from(settings).orElseGet(() -> DatabaseUrl.parse(run.postgres()));
        Properties properties = database.jdbcProperties();
        properties.setProperty("socketTimeout", "10");
        Columns lines = new Columns().add("SOURCE", "STATE", "SINCE", "LAST EVENT");
        boolean any = false;
        try (Connection connection = DriverManager.getConnection(database.jdbcUrl(), properties);
                PreparedStatement query = connection.prepareStatement(SOURCES)) {
            query.setObject(1, run.started().atOffset(ZoneOffset.UTC));
            try (ResultSet row = query.executeQuery()) {
                while (row.next()) {
                    any = true;
                    if (row.getString("state").equals(Labels.of(SourceStatus.State.DOWN))) {
                        unwell.add(row.getString("source"));
                    }
                    lines.add(
                            row.getString("source"),
                            row.getString("state"),
                            time(row, "since"),
                            time(row, "last_event_at"),
                            Objects.toString(row.getString("detail"), ""));
                }
            }
        }
        (any ? lines : new Columns().add("No source has reported")).printTo(terminal);
    }

    private static String time(ResultSet row, String column) throws SQLException {
        OffsetDateTime time = row.getObject(column, OffsetDateTime.class);
        return time == null ? "" : toSecond(time.toInstant());
    }

    static String toSecond(Instant time) {
        return time.truncatedTo(ChronoUnit.SECONDS).toString();
    }
}
