package dev.tickweave.cli;

import dev.tickweave.cli.terminal.Failure;
import dev.tickweave.core.time.Times;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The {@code --from} and {@code --to} options. One that is left out gives the least or the greatest long. */
final class RangeFlags {
    @Option(names = "--from", paramLabel = "TIME", description = "Only at or after this date or time")
    private @Nullable String from;

    @Option(names = "--to", paramLabel = "TIME", description = "Only before this date or time")
    private @Nullable String to;

    long fromMicros() {
        long micros = from == null ? Long.MIN_VALUE : Times.parse("--from", from);
        if (micros >= toMicros()) {
            throw Failure.ofUsage("--from must be before --to, which is not included");
        }
        return micros;
    }

    long toMicros() {
        return to == null ? Long.MAX_VALUE : Times.parse("--to", to);
    }

    boolean isGiven() {
        return from != null || to != null;
    }
}
