package dev.tickweave.cli.pipeline;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Optional;

/**
 * The two files by whose locks an edit and a pipeline take turns. A command that wants to edit locks {@code edit.lock}.
 * The pipeline holds {@code stages.lock} while its enricher and sink-writer may run, and gives it up on seeing that. The
 * system frees the locks of a process that is killed.
 */
final class EditLocks implements Closeable {
    private final FileChannel edit;
    private final FileChannel stages;

    EditLocks(DataFolder folder) throws IOException {
        edit = open(folder.path().resolve("edit.lock"));
        stages = open(folder.path().resolve("stages.lock"));
    }

    Optional<FileLock> tryEdit() {
        return tryLock(edit);
    }

    Optional<FileLock> tryStages() {
        return tryLock(stages);
    }

    /** Closing a file frees every lock that this process has on it, so {@code edit.lock} guards the other to the end. */
    @Override
    public void close() throws IOException {
        try (edit) {
            stages.close();
        }
    }

    private static FileChannel open(Path file) throws IOException {
        return FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    }

    private static Optional<FileLock> tryLock(FileChannel file) {
        try {
            return Optional.ofNullable(file.tryLock());
        } catch (OverlappingFileLockException e) {
            return Optional.empty();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
