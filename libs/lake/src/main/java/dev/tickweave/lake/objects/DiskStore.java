package dev.tickweave.lake.objects;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;
import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.FileInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Pattern;

/** A folder on a local disk. Content is synced under a hidden name first, and its folder once it has its own. */
public final class DiskStore implements ObjectStore {
    private static final Pattern SPOOL_NAME = Pattern.compile("\\.[0-9a-f-]{36}\\.tmp");

    private final Path root;

    public DiskStore(Path root) {
        this.root = root.toAbsolutePath().normalize();
    }

    public Path pathOf(String key) {
        return root.resolve(key);
    }

    /** Whether this is the name of an upload under way, or of one that a crash cut short. */
    public static boolean isSpool(String name) {
        return SPOOL_NAME.matcher(name).matches();
    }

    @Override
    public boolean createIfAbsent(String key, byte[] content) throws IOException {
        Path target = root.resolve(key);
        Path hidden = hiddenBeside(target);
        try (DiskUpload upload = new DiskUpload(hidden, target)) {
            upload.write(content, 0, content.length);
            upload.spool.force(true);
            link(target, hidden);
        } catch (FileAlreadyExistsException e) {
            return false;
        }
        syncFolderOf(target);
        return true;
    }

    @Override
    public Upload upload(String key) throws IOException {
        Path target = root.resolve(key);
        return new DiskUpload(hiddenBeside(target), target);
    }

    @Override
    public byte[] read(String key) throws IOException {
        try (InputStream in = new FileInputStream(root.resolve(key).toFile())) {
            return in.readAllBytes();
        } catch (FileNotFoundException e) {
            throw missingOrUnreadable(key, e);
        }
    }

    @Override
    public void read(String key, long position, byte[] into, int offset, int length) throws IOException {
        try (RandomAccessFile file = new RandomAccessFile(root.resolve(key).toFile(), "r")) {
            file.seek(position);
            file.readFully(into, offset, length);
        } catch (FileNotFoundException e) {
            throw missingOrUnreadable(key, e);
        }
    }

    @Override
    public Optional<StoredObject> stat(String key) throws IOException {
        try {
            BasicFileAttributes file = Files.readAttributes(root.resolve(key), BasicFileAttributes.class);
            return file.isDirectory()
                    ? Optional.empty()
                    : Optional.of(new StoredObject(
                            key, file.size(), file.lastModifiedTime().toMillis()));
        } catch (NoSuchFileException e) {
            return Optional.empty();
        }
    }

    @Override
    public Iterator<StoredObject> list(String folder, String firstName) throws IOException {
        return names(folder).stream()
                .filter(name -> name.compareTo(firstName) >= 0)
                .map(name -> statListed(folder + "/" + name))
                .filter(Optional::isPresent)
                .map(Optional::orElseThrow)
                .iterator();
    }

    @Override
    public List<String> folders(String folder) throws IOException {
        return names(folder).stream()
                .filter(name -> Files.isDirectory(root.resolve(folder).resolve(name)))
                .toList();
    }

    @Override
    public boolean listsWholeFolder() {
        return true;
    }

    @Override
    public void move(String from, String to) throws IOException {
        Path target = root.resolve(to);
        createFolderOf(target);
        try {
            Files.move(root.resolve(from), target, ATOMIC_MOVE);
        } catch (NoSuchFileException e) {
            throw new FileNotFoundException(e.getMessage());
        }
        syncFolderOf(target);
    }

    @Override
    public void delete(String key) throws IOException {
        Files.deleteIfExists(root.resolve(key));
    }

    @Override
    public void close() {}

    /** The JDK reports a file it may not open as not found, and a table must never be taken for absent that way. */
    private IOException missingOrUnreadable(String key, FileNotFoundException e) throws IOException {
        return stat(key).isEmpty() ? e : new IOException(e.getMessage(), e);
    }

    private List<String> names(String folder) throws IOException {
        List<String> names = new ArrayList<>();
        try (DirectoryStream<Path> entries = Files.newDirectoryStream(root.resolve(folder))) {
            entries.forEach(entry -> names.add(entry.getFileName().toString()));
        } catch (NoSuchFileException e) {
            return List.of();
        }
        Collections.sort(names);
        return names;
    }

    private Optional<StoredObject> statListed(String key) {
        try {
            return stat(key);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A rename would replace the target. A link fails if it exists, and shows the whole content at once. */
    private static void link(Path target, Path content) throws IOException {
        try {
            Files.createLink(target, content);
        } catch (FileAlreadyExistsException e) {
            throw e;
        } catch (FileSystemException | UnsupportedOperationException e) {
            throw new IOException(
                    "a commit needs a hard link, and the file system made none (" + e.getMessage() + ")", e);
        }
    }

    private static Path hiddenBeside(Path target) throws IOException {
        createFolderOf(target);
        return target.resolveSibling("." + UUID.randomUUID() + ".tmp");
    }

    private static void createFolderOf(Path entry) throws IOException {
        Path folder = requireNonNull(entry.getParent());
        if (!Files.isDirectory(folder)) {
            createFolderOf(folder);
            Files.createDirectories(folder);
            syncFolderOf(folder);
        }
    }

    private static void syncFolderOf(Path entry) throws IOException {
        // Windows cannot open a folder.
        if (File.separatorChar == '/') {
            try (FileChannel folder = FileChannel.open(requireNonNull(entry.getParent()), READ)) {
                folder.force(true);
            }
        }
    }

    private static final class DiskUpload extends Upload {
        private final Path hidden;
        private final Path target;

        DiskUpload(Path hidden, Path target) throws IOException {
            super(FileChannel.open(hidden, CREATE_NEW, WRITE));
            this.hidden = hidden;
            this.target = target;
        }

        @Override
        public void finish() throws IOException {
            spool.force(true);
            spool.close();
            Files.move(hidden, target, ATOMIC_MOVE);
            syncFolderOf(target);
        }

        @Override
        public void close() throws IOException {
            super.close();
            Files.deleteIfExists(hidden);
        }
    }
}
