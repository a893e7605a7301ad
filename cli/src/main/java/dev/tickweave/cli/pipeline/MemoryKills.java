package dev.tickweave.cli.pipeline;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Tells the kernel's kill for lack of memory from anybody else's, which has the same exit code. */
final class MemoryKills {
    private static final String COUNTER = "oom_kill ";

    private MemoryKills() {}

    /** How many processes Linux has killed for memory since it started; 0 on other systems. */
    static long count() {
        try {
            return Files.readAllLines(Path.of("/proc/vmstat")).stream()
                    .filter(line -> line.startsWith(COUNTER))
                    .mapToLong(line -> Long.parseLong(line.substring(COUNTER.length())))
                    .sum();
        } catch (IOException e) {
            return 0;
        }
    }
}
