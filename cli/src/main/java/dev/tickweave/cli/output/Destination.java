package dev.tickweave.cli.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tickweave.cli.terminal.Failure;
import dev.tickweave.cli.terminal.Terminal;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Standard output, or a file that appears whole at {@link #finish} and until then keeps what it held. */
public final class Destination implements Closeable {
    private record Draft(Path path, Path target) {}

    private final OutputStream out;
    private final boolean owned;
    private final @Nullable Draft draft;

    private Destination(OutputStream out, boolean owned, @Nullable Draft draft) {
        this.out = out;
        this.owned = owned;
        this.draft = draft;
    }

    static Destination of(Terminal terminal) {
        return new Destination(terminal.out(), false, null);
    }

    public static Destination of(Path file) throws IOException {
        Path target = Files.isRegularFile(file) ? file.toRealPath() : file.toAbsolutePath();
        Path folder = target.getParent();
        if (folder == null || Files.isDirectory(target)) {
            throw Failure.ofUsage("Cannot write " + file + ", which is a folder");
        }
        if (Files.exists(target) && !Files.isRegularFile(target)) {
            // A pipe or a device cannot be replaced.
            return new Destination(new BufferedOutputStream(Files.newOutputStream(target)), true, null);
        }
        if (!Files.isDirectory(folder) || !Files.isWritable(folder)) {
            throw Failure.ofUsage("Cannot write " + file + ", because " + folder + " is not a writable folder");
        }
        Path draft = folder.resolve(".tickweave-" + UUID.randomUUID() + ".tmp");
        draft.toFile().deleteOnExit();
        return new Destination(new BufferedOutputStream(Files.newOutputStream(draft)), true, new Draft(draft, target));
    }

    public OutputStream stream() {
        return out;
    }

    public void line(String text) {
        line(text.getBytes(UTF_8));
    }

    void line(byte[] text) {
        try {
            out.write(text);
            out.write('\n');
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public void finish() throws IOException {
        out.flush();
        if (draft != null) {
            out.close();
            Files.move(draft.path(), draft.target(), StandardCopyOption.ATOMIC_MOVE);
        }
    }

    @Override
    public void close() throws IOException {
        try {
            if (owned) {
                out.close();
            }
        } finally {
            if (draft != null) {
                Files.deleteIfExists(draft.path());
            }
        }
    }
}
