package dev.tickweave.cli.pipeline;

import dev.tickweave.cli.terminal.Failure;
import dev.tickweave.core.settings.Settings;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** The folders that a pipeline writes to. A run ends a little before one is full, while its servers can still stop. */
public record DiskSpace(List<Path> folders) {
    /** One segment of PostgreSQL's log, without which it panics. */
    private static final long LEAST_BYTES = 16 << 20;

    public static DiskSpace of(DataFolder folder, Settings settings) {
        String lake = folder.settings(settings).text("LAKEHOUSE_PATH", "");
        return new DiskSpace(lake.contains("://") ? List.of(folder.path()) : List.of(folder.path(), Path.of(lake)));
    }

    public void require() {
        Optional<Failure> shortage = shortage();
        if (shortage.isPresent()) {
            throw shortage.get();
        }
    }

    Optional<Failure> shortage() {
        return folders.stream()
                .filter(DiskSpace::isFull)
                .findFirst()
                .map(folder -> Failure.ofRun("There is no space left in " + folder
                        + ". Free some and run the command again; what was stored is safe"));
    }

    /** Some network file systems give no size at all. */
    private static boolean isFull(Path folder) {
        File existing = folder.toAbsolutePath().toFile();
        while (!existing.exists() && existing.getParentFile() != null) {
            existing = existing.getParentFile();
        }
        return existing.getTotalSpace() > 0 && existing.getUsableSpace() < LEAST_BYTES;
    }
}
