package dev.tickweave.history.edits;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.core.store.StoreException;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The edits that are begun and not yet done, a file each, so that whoever comes next finishes them. */
public record PendingEdits(Path folder) {
    private static final String SUFFIX = ".json";

    private static final long CLOCK_DRIFT_MILLIS = 2_000;

    /** When it was made, by which process, and a random part. */
    private static final Pattern NAME = Pattern.compile("(\\d{1,18})-(\\d{1,18})-.*");

    /** One edit, and the file that remembers it. */
    public record Entry(Path file, Edit edit) {
        /** Returns once this edit stands in the file, even after a power cut. */
        public Entry replacedBy(Edit next) {
            Path draft = file.resolveSibling(file.getFileName() + ".new");
            try {
                Files.createDirectories(file.toAbsolutePath().getParent());
                try (FileOutputStream out = new FileOutputStream(draft.toFile())) {
                    out.write(EditJson.write(next).getBytes(UTF_8));
                    out.getFD().sync();
                }
                Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
                syncFolder();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            return new Entry(file, next);
        }

        /** Whether the command that made it has ended. A process that began later has only inherited its id. */
        public boolean isAbandoned() {
            Matcher name = NAME.matcher(file.getFileName().toString());
            return !name.matches()
                    || ProcessHandle.of(Long.parseLong(name.group(2)))
                            .flatMap(process -> process.info().startInstant())
                            .filter(began -> began.toEpochMilli() < Long.parseLong(name.group(1)) + CLOCK_DRIFT_MILLIS)
                            .isEmpty();
        }

        public void done() {
            try {
                if (Files.deleteIfExists(file)) {
                    syncFolder();
                }
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        private void syncFolder() throws IOException {
            try (FileChannel parent = FileChannel.open(file.toAbsolutePath().getParent())) {
                parent.force(true);
            }
        }
    }

    public Entry add(Edit edit) {
        String name =
                System.currentTimeMillis() + "-" + ProcessHandle.current().pid() + "-" + UUID.randomUUID() + SUFFIX;
        return new Entry(folder.resolve(name), edit).replacedBy(edit);
    }

    /** Oldest first. */
    public List<Entry> all() {
        List<Entry> entries = new ArrayList<>();
        try (Stream<Path> files = Files.isDirectory(folder) ? Files.list(folder) : Stream.empty()) {
            for (Path file : files.filter(path -> path.toString().endsWith(SUFFIX))
                    .sorted()
                    .toList()) {
                read(file).ifPresent(edit -> entries.add(new Entry(file, edit)));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return entries;
    }

    /** Empty if another command has just finished it. */
    private static Optional<Edit> read(Path file) throws IOException {
        try {
            return Optional.of(EditJson.read(Files.readAllBytes(file)));
        } catch (NoSuchFileException e) {
            return Optional.empty();
        } catch (RefusedException e) {
            throw new StoreException("The unfinished edit " + file + " cannot be read: " + e.reason()
                    + ". Delete it, and run tickweave repair");
        }
    }
}
