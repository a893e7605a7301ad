package dev.tickweave.cli.endtoend;

import static org.awaitility.Awaitility.await;

import dev.tickweave.embedded.Tether;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/** A folder that is a file system of its own, in memory, and seen only by the programs that are started inside it. */
final class SmallDisk implements AutoCloseable {
    private static final String MOUNT = "mount -t tmpfs -o size=%dm tickweave \"$0\"";

    private final Path folder;
    private final Process holder;

    SmallDisk(Path folder, int megabytes) throws IOException {
        this.folder = Files.createDirectories(folder);
        String hold = MOUNT.formatted(megabytes) + " && : >\"$0/mounted\" && exec sleep infinity";
        this.holder =
                Tether.start(new ProcessBuilder("unshare", "--mount", "sh", "-c", hold, folder.toString()), "KILL");
        await().until(() -> Files.exists(contents().resolve("mounted")));
    }

    /** It takes Linux, and the right to mount. */
    static boolean isPossibleAt(Path folder) {
        return Tether.succeeds("unshare", "--mount", "sh", "-c", MOUNT.formatted(1), folder.toString());
    }

    /** What to put before a command, so that it runs in the folder above and sees this disk. */
    List<String> inside() {
        return List.of(
                "nsenter",
                "--mount",
                "--target",
                Long.toString(holder.pid()),
                "env",
                "-C",
                folder.getParent().toString());
    }

    /** Its files, for a program outside. */
    Path contents() {
        return Path.of("/proc/" + holder.pid() + "/root" + folder);
    }

    /** Takes every free byte at once. */
    void fill() throws IOException {
        try (OutputStream ballast = Files.newOutputStream(contents().resolve("ballast"))) {
            byte[] block = new byte[1 << 20];
            while (true) {
                ballast.write(block);
            }
        } catch (IOException e) {
            if (!String.valueOf(e.getMessage()).contains("No space left")) {
                throw e;
            }
        }
    }

    void free() throws IOException {
        Files.delete(contents().resolve("ballast"));
    }

    @Override
    public void close() {
        Tether.awaitExit(holder, Duration.ZERO);
    }
}
