package dev.tickweave.cli;

import dev.tickweave.cli.output.Format;
import dev.tickweave.cli.output.ResultTarget;
import dev.tickweave.cli.terminal.Failure;
import dev.tickweave.cli.terminal.Terminal;
import dev.tickweave.core.json.Labels;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The {@code --format} and {@code --output} options. */
final class OutputFlags {
    @Option(
            names = "--format",
            paramLabel = "FORMAT",
            description = "table, csv, jsonl or parquet. The ending of --output's name implies one")
    private @Nullable String format;

    @Option(names = "--output", paramLabel = "FILE", description = "Write this file instead of printing")
    private @Nullable Path file;

    ResultTarget target(Format usual, Terminal terminal) {
        Format chosen = format == null
                ? Optional.ofNullable(file).flatMap(Format::of).orElse(usual)
                : Labels.parse("--format", format, Format.values());
        if (chosen == Format.PARQUET && file == null && Boolean.getBoolean("tickweave.screen")) {
            throw Failure.ofUsage("Parquet cannot be shown on a terminal. Give --output FILE");
        }
        return new ResultTarget(chosen, file, terminal);
    }
}
