package dev.tickweave.cli.duckdb;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tickweave.recordings.UnreadableFileException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Writes Parquet files out as CSV, so that every reader of tables reads Parquet too. DuckDB starts at the first. */
public final class ParquetTables implements AutoCloseable {
    private static final byte[] MARK = "PAR1".getBytes(UTF_8);

    private @Nullable DuckDb duck;

    public static boolean isParquet(Path file) {
        if (!Files.isRegularFile(file) || !Files.isReadable(file)) {
            return false;
        }
        try (InputStream in = Files.newInputStream(file)) {
            return Arrays.equals(in.readNBytes(MARK.length), MARK);
        } catch (IOException e) {
            throw new UnreadableFileException(file.toString(), 0, "it cannot be read: " + e.getMessage());
        }
    }

    /** The table as CSV with a header. The copy has no name, so it goes with this process however that ends. */
    public FileChannel toCsv(Path file) throws IOException {
        if (duck == null) {
            duck = DuckDb.open();
        }
        // DuckDB would read * or [ in a name as a pattern, and key=value in a folder as a column.
        Path link = Files.createSymbolicLink(duck.scratch().resolve("table.parquet"), file.toAbsolutePath());
        Path csv = duck.scratch().resolve("table.csv");
        try {
            duck.execute(
                    "copy (from read_parquet(" + DuckDb.literal(link) + ")) to " + DuckDb.literal(csv) + " (header)");
            return FileChannel.open(csv);
        } catch (SQLException e) {
            String reason = String.valueOf(e.getMessage())
                    .lines()
                    .findFirst()
                    .orElse("")
                    .replace(link.toString(), file.toString());
            throw new UnreadableFileException(file.toString(), 0, "it cannot be read as Parquet: " + reason);
        } finally {
            Files.delete(link);
            Files.deleteIfExists(csv);
        }
    }

    @Override
    public void close() throws IOException {
        if (duck != null) {
            duck.close();
        }
    }
}
