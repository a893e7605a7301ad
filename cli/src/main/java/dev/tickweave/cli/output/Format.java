package dev.tickweave.cli.output;

import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;

/** The forms that rows can be written in. */
public enum Format {
    TABLE,
    CSV,
    JSONL,
    PARQUET;

    /** The format that a file's name implies. */
    public static Optional<Format> of(Path file) {
        String name = file.toString().toLowerCase(Locale.ROOT);
        return Optional.ofNullable(
                switch (name.substring(name.lastIndexOf('.') + 1)) {
                    case "csv" -> CSV;
                    case "jsonl", "ndjson" -> JSONL;
                    case "parquet" -> PARQUET;
                    default -> null;
                });
    }
}
