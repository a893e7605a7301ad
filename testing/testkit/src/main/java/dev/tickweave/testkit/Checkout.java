package dev.tickweave.testkit;

import static java.util.Objects.requireNonNull;

import dev.tickweave.embedded.Folders;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The source tree that is under test. */
public final class Checkout {
    private Checkout() {}

    /** Its top folder: the property {@code tickweave.root}, or else the nearest folder above that has {@code .mvn}. */
    public static Path root() {
        Path folder = Path.of(System.getProperty("tickweave.root", "")).toAbsolutePath();
        while (folder != null && !Files.isDirectory(folder.resolve(".mvn"))) {
            folder = folder.getParent();
        }
        return requireNonNull(folder, "Set the system property tickweave.root");
    }

    /** Whether this is a {@code -Dnative} build, whose tests run the binaries. */
    public static boolean isNative() {
        return System.getProperty("native") != null;
    }

    /** A new, empty folder under the system's temporary one. */
    static Path scratch(String name) {
        try {
            return Files.createTempDirectory("tickweave-" + name);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static void discard(Path scratch) {
        try {
            Folders.delete(scratch);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
