package dev.tickweave.embedded;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Comparator;
import java.util.stream.Stream;

/** File operations that the JDK lacks. */
public final class Folders {
    private Folders() {}

    /** Deletes a folder and all that is in it, if it exists. Links are not followed. */
    public static void delete(Path folder) throws IOException {
        if (Files.exists(folder)) {
            try (Stream<Path> files = Files.walk(folder)) {
                for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                    Files.deleteIfExists(file);
                }
            }
        }
    }

    /** Replaces a file in one step with one that only its owner can read. */
    public static void writePrivate(Path file, String text) throws IOException {
        // A temporary file is created with mode 600.
        Path draft = Files.createTempFile(file.toAbsolutePath().getParent(), "." + file.getFileName(), null);
        Files.writeString(draft, text, StandardOpenOption.WRITE, StandardOpenOption.SYNC);
        Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    }
}
