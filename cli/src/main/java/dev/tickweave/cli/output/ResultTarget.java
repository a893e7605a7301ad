package dev.tickweave.cli.output;

import dev.tickweave.cli.terminal.Terminal;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Where a result goes, and in what form. Without a file, it goes to standard output. */
public record ResultTarget(Format format, @Nullable Path file, Terminal terminal) {
    public ResultWriter open(List<ResultColumn> columns) throws IOException {
        return switch (format) {
            case TABLE -> new AlignedResult(columns, destination());
            case CSV -> new CsvResult(columns, destination());
            case JSONL -> new JsonLinesResult(columns, destination());
            case PARQUET -> new ParquetResult(columns, destination());
        };
    }

    /** For a caller that makes the bytes itself. */
    public Destination destination() throws IOException {
        return file == null ? Destination.of(terminal) : Destination.of(file);
    }
}
