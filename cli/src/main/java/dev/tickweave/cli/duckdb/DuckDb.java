package dev.tickweave.cli.duckdb;

import dev.tickweave.cli.terminal.Failure;
import dev.tickweave.core.table.ColumnType;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Properties;
import org.duckdb.DuckDBConnection;
import org.duckdb.DuckDBDriver;

/** A DuckDB in memory, in UTC, that fetches no extension. It has a folder of its own, which goes when it is closed. */
public final class DuckDb implements AutoCloseable {
    private final Path scratch;
    private final DuckDBConnection connection;

    private DuckDb(Path scratch, DuckDBConnection connection) {
        this.scratch = scratch;
        this.connection = connection;
        Runtime.getRuntime().addShutdownHook(new Thread(() -> delete(scratch)));
    }

    public static DuckDb open() throws IOException {
        Path scratch = Files.createTempDirectory("tickweave-duckdb-").toRealPath();
        Properties settings = new Properties();
        settings.setProperty("autoinstall_known_extensions", "false");
        settings.setProperty("autoload_known_extensions", "false");
        settings.setProperty("temp_directory", scratch.resolve("spill").toString());
        settings.setProperty(DuckDBDriver.JDBC_STREAM_RESULTS, "true");
        try {
            DuckDb duck = new DuckDb(scratch, (DuckDBConnection) new DuckDBDriver().connect("jdbc:duckdb:", settings));
            duck.execute("set TimeZone = 'UTC'");
            return duck;
        } catch (SQLException | LinkageError e) {
            delete(scratch);
            throw Failure.ofRun("DuckDB cannot start, and needs to run its library from "
                    + System.getProperty("java.io.tmpdir") + ": " + (e.getCause() == null ? e : e.getCause()));
        }
    }

    /** Text as an SQL string. */
    public static String literal(Object text) {
        return "'" + text.toString().replace("'", "''") + "'";
    }

    public static String identifier(String name) {
        return '"' + name.replace("\"", "\"\"") + '"';
    }

    /** The type that holds a column's values exactly. */
    public static String typeOf(ColumnType type) {
        return switch (type) {
            case TEXT -> "VARCHAR";
            case LONG -> "BIGINT";
            case DOUBLE -> "DOUBLE";
            case DECIMAL -> "DECIMAL(38,18)";
            case BOOLEAN -> "BOOLEAN";
            case TIMESTAMP -> "TIMESTAMP WITH TIME ZONE";
            case DATE -> "DATE";
            case JSON -> "JSON";
            case TEXT_LIST -> "VARCHAR[]";
        };
    }

    public DuckDBConnection connection() {
        return connection;
    }

    public Path scratch() {
        return scratch;
    }

    public void execute(String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }

    /** Takes the row that a result is at. */
    public interface RowReader {
        void read(ResultSet row) throws SQLException;
    }

    /**
     * Streams every row of a table or a table function. The driver ends a streamed result in silence when its query
     * fails halfway, so the rows are counted.
     */
    public void forEachRow(String source, RowReader reader) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            long left;
            try (ResultSet count = statement.executeQuery("select count(*) from " + source)) {
                count.next();
                left = count.getLong(1);
            }
            try (ResultSet rows = statement.executeQuery("select * from " + source)) {
                for (; rows.next(); left--) {
                    reader.read(rows);
                }
            }
            if (left != 0) {
                throw new SQLException("DuckDB could not read the last " + left + " rows");
            }
        }
    }

    @Override
    public void close() throws IOException {
        try {
            connection.close();
        } catch (SQLException e) {
            throw new IOException("DuckDB did not close: " + e.getMessage(), e);
        } finally {
            delete(scratch);
        }
    }

    /** What cannot be deleted is left to the system, whose temporary folder it is in. */
    private static void delete(Path folder) {
        File[] entries = folder.toFile().listFiles();
        for (File entry : entries == null ? new File[0] : entries) {
            delete(entry.toPath());
        }
        folder.toFile().delete();
    }
}
