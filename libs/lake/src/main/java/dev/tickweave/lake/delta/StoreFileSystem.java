package dev.tickweave.lake.delta;

import dev.tickweave.lake.objects.ObjectStream;
import dev.tickweave.lake.objects.StoredObject;
import dev.tickweave.lake.objects.Upload;
import java.io.ByteArrayOutputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FSInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.util.Progressable;

/** As much of a Hadoop file system as Delta needs to read and write checkpoints. Hadoop makes it by name. */
public final class StoreFileSystem extends FileSystem {
    private URI uri = URI.create(MountedStores.SCHEME + ":///");

    static FileStatus status(Path path, StoredObject object) {
        return new FileStatus(object.size(), false, 1, object.size(), object.modifiedMillis(), path);
    }

    @Override
    public void initialize(URI name, Configuration configuration) {
        // The inherited one starts a thread for statistics.
        uri = name.resolve("/");
        setConf(configuration);
    }

    @Override
    public URI getUri() {
        return uri;
    }

    @Override
    public String getScheme() {
        return MountedStores.SCHEME;
    }

    @Override
    public FileStatus getFileStatus(Path path) throws IOException {
        String key = MountedStores.keyOf(path);
        return status(path, MountedStores.storeOf(path).stat(key).orElseThrow(() -> new FileNotFoundException(key)));
    }

    @Override
    public FileStatus[] listStatus(Path folder) throws IOException {
        List<FileStatus> entries = new ArrayList<>();
        MountedStores.storeOf(folder)
                .list(MountedStores.keyOf(folder), "")
                .forEachRemaining(object -> entries.add(status(new Path(folder, object.name()), object)));
        return entries.toArray(FileStatus[]::new);
    }

    @Override
    public FSDataInputStream open(Path path, int bufferSize) throws IOException {
        ObjectStream in = new ObjectStream(
                MountedStores.storeOf(path),
                MountedStores.keyOf(path),
                getFileStatus(path).getLen());
        return new FSDataInputStream(new FSInputStream() {
            @Override
            public void seek(long position) {
                in.seek(position);
            }

            @Override
            public long getPos() {
                return in.position();
            }

            @Override
            public boolean seekToNewSource(long position) {
                return false;
            }

            @Override
            public int read() throws IOException {
                return in.read();
            }

            @Override
            public int read(byte[] into, int offset, int length) throws IOException {
                return in.read(into, offset, length);
            }
        });
    }

    /** Only checkpoints come this way. Two of one version say the same, so either may replace the other. */
    @Override
    public FSDataOutputStream create(
            Path path,
            FsPermission permission,
            boolean overwrite,
            int bufferSize,
            short replication,
            long blockSize,
            Progressable progress) {
        ByteArrayOutputStream content = new ByteArrayOutputStream() {
            @Override
            public void close() throws IOException {
                try (Upload upload = MountedStores.storeOf(path).upload(MountedStores.keyOf(path))) {
                    upload.write(buf, 0, count);
                    upload.finish();
                }
            }
        };
        return new FSDataOutputStream(content, null);
    }

    @Override
    public FSDataOutputStream append(Path path, int bufferSize, Progressable progress) throws IOException {
        throw new IOException("Objects in the lake never change");
    }

    @Override
    public boolean rename(Path from, Path to) throws IOException {
        MountedStores.storeOf(from).move(MountedStores.keyOf(from), MountedStores.keyOf(to));
        return true;
    }

    @Override
    public boolean delete(Path path, boolean recursive) throws IOException {
        MountedStores.storeOf(path).delete(MountedStores.keyOf(path));
        return true;
    }

    /** A folder comes with its first object. */
    @Override
    public boolean mkdirs(Path folder, FsPermission permission) {
        return true;
    }

    @Override
    public Path getWorkingDirectory() {
        return new Path(uri);
    }

    @Override
    public void setWorkingDirectory(Path folder) {
        throw new UnsupportedOperationException("Paths in the lake are absolute");
    }
}
