package dev.tickweave.lake;

import dev.tickweave.lake.objects.DiskStore;
import dev.tickweave.lake.objects.ObjectStore;
import dev.tickweave.lake.objects.StoredObject;
import dev.tickweave.lake.objects.Upload;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Clock;
import java.time.Duration;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** A disk store whose files carry a test's time, whose data reads are counted, and whose calls can fail. */
final class WatchedStore implements ObjectStore {
    final Set<String> dataFilesRead = new HashSet<>();
    int calls;
    /** Runs before each call and again after it, and may throw. */
    Consumer<String> hook = call -> {};

    private final Path root;
    private final ObjectStore disk;
    private final Clock clock;

    WatchedStore(Path root, Clock clock) {
        this.root = root;
        this.clock = clock;
        disk = new DiskStore(root);
    }

    LakeSettings settings(LakeSettings.Format format) {
        return new LakeSettings(root.toString(), () -> this, format, Duration.ofSeconds(5));
    }

    private <T> T watched(String call, Lake.Call<T> work) throws IOException {
        calls++;
        hook.accept("before " + call);
        T result = work.run();
        hook.accept("after " + call);
        return result;
    }

    private boolean stamp(String key) throws IOException {
        Files.setLastModifiedTime(root.resolve(key), FileTime.from(clock.instant()));
        return true;
    }

    @Override
    public boolean createIfAbsent(String key, byte[] content) throws IOException {
        return watched("create " + key, () -> disk.createIfAbsent(key, content) && stamp(key));
    }

    @Override
    public Upload upload(String key) throws IOException {
        Upload upload = disk.upload(key);
        return new Upload(null) {
            @Override
            public void write(byte[] bytes, int offset, int length) throws IOException {
                upload.write(bytes, offset, length);
            }

            @Override
            public void finish() throws IOException {
                watched("upload " + key, () -> {
                    upload.finish();
                    return stamp(key);
                });
            }

            @Override
            public void close() throws IOException {
                upload.close();
            }
        };
    }

    @Override
    public byte[] read(String key) throws IOException {
        return disk.read(key);
    }

    @Override
    public void read(String key, long position, byte[] into, int offset, int length) throws IOException {
        if (key.contains("/part-")) {
            dataFilesRead.add(key);
        }
        disk.read(key, position, into, offset, length);
    }

    @Override
    public Optional<StoredObject> stat(String key) throws IOException {
        calls++;
        return disk.stat(key);
    }

    @Override
    public Iterator<StoredObject> list(String folder, String firstName) throws IOException {
        return watched("list " + folder, () -> disk.list(folder, firstName));
    }

    @Override
    public List<String> folders(String folder) throws IOException {
        return disk.folders(folder);
    }

    @Override
    public boolean listsWholeFolder() {
        return disk.listsWholeFolder();
    }

    @Override
    public void move(String from, String to) throws IOException {
        watched("move " + from, () -> {
            disk.move(from, to);
            return true;
        });
    }

    @Override
    public void delete(String key) throws IOException {
        watched("delete " + key, () -> {
            disk.delete(key);
            return true;
        });
    }

    @Override
    public void close() {}
}
