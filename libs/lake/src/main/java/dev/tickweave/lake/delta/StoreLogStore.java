package dev.tickweave.lake.delta;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tickweave.lake.objects.ObjectStore;
import dev.tickweave.lake.objects.StoredObject;
import dev.tickweave.lake.objects.Upload;
import io.delta.storage.CloseableIterator;
import io.delta.storage.LogStore;
import java.io.IOException;
import java.util.Arrays;
import java.util.Iterator;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;

/** Delta's log entries, in an {@link ObjectStore}. Delta makes it by name. */
public final class StoreLogStore extends LogStore {
    /** Delta would answer the usual exception by committing the same actions as a later version. */
    static final class VersionTakenException extends RuntimeException {
        VersionTakenException() {
            super(null, null, false, false);
        }
    }

    public StoreLogStore(Configuration configuration) {
        super(configuration);
    }

    @Override
    public CloseableIterator<String> read(Path path, Configuration configuration) throws IOException {
        byte[] content = MountedStores.storeOf(path).read(MountedStores.keyOf(path));
        Iterator<String> lines = new String(content, UTF_8).lines().iterator();
        return new CloseableIterator<>() {
            @Override
            public boolean hasNext() {
                return lines.hasNext();
            }

            @Override
            public String next() {
                return lines.next();
            }

            @Override
            public void close() {}
        };
    }

    @Override
    public void write(Path path, Iterator<String> lines, Boolean overwrite, Configuration configuration)
            throws IOException {
        StringBuilder text = new StringBuilder();
        lines.forEachRemaining(line -> text.append(line).append('\n'));
        byte[] content = text.toString().getBytes(UTF_8);
        ObjectStore store = MountedStores.storeOf(path);
        String key = MountedStores.keyOf(path);
        if (overwrite) {
            try (Upload upload = store.upload(key)) {
                upload.write(content, 0, content.length);
                upload.finish();
            }
        } else if (!store.createIfAbsent(key, content) && !Arrays.equals(content, store.read(key))) {
            // Equal content is our own entry, met by a request that was sent again after its reply was lost.
            throw new VersionTakenException();
        }
    }

    @Override
    public Iterator<FileStatus> listFrom(Path first, Configuration configuration) throws IOException {
        Path folder = first.getParent();
        Iterator<StoredObject> entries =
                new LogFolder(MountedStores.storeOf(first), MountedStores.keyOf(folder)).listFrom(first.getName());
        return new Iterator<>() {
            @Override
            public boolean hasNext() {
                return entries.hasNext();
            }

            @Override
            public FileStatus next() {
                StoredObject entry = entries.next();
                return StoreFileSystem.status(new Path(folder, entry.name()), entry);
            }
        };
    }

    @Override
    public Path resolvePathOnPhysicalStorage(Path path, Configuration configuration) {
        return path;
    }

    @Override
    public Boolean isPartialWriteVisible(Path path, Configuration configuration) {
        return false;
    }
}
