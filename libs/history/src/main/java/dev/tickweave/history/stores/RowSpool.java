package dev.tickweave.history.stores;

import dev.tickweave.core.table.RowBatch;
import dev.tickweave.core.table.RowBatchBuilder;
import dev.tickweave.core.table.Table;
import dev.tickweave.lake.RowSource;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Rows of one table that wait in a scratch file, in numbered buckets. The file has no name, so a kill leaves nothing. */
public final class RowSpool implements AutoCloseable {
    private static final int MOST_OPEN_BATCHES = 32;

    private record Extent(long position, int length) {}

    private final Table table;
    private final FileChannel file;
    private final NavigableMap<Long, List<Extent>> written = new TreeMap<>();
    private final Map<Long, RowBatchBuilder> open = new HashMap<>();
    private long size;

    public RowSpool(Table table, Path folder) {
        this.table = table;
        try {
            file = FileChannel.open(
                    Files.createTempFile(folder, "spool", null),
                    StandardOpenOption.READ,
                    StandardOpenOption.WRITE,
                    StandardOpenOption.DELETE_ON_CLOSE);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Keeps the row's declared columns. */
    public void add(long bucket, @Nullable Object[] row) {
        if (open.size() == MOST_OPEN_BATCHES && !open.containsKey(bucket)) {
            flush();
        }
        RowBatchBuilder batch = open.computeIfAbsent(bucket, unused -> new RowBatchBuilder(table));
        int columns = table.columns().size();
        if (batch.add(row.length == columns ? row : Arrays.copyOf(row, columns)).isFull()) {
            write(bucket, batch);
            open.remove(bucket);
        }
    }

    public NavigableSet<Long> buckets() {
        flush();
        return new TreeSet<>(written.keySet());
    }

    /** In the order in which they were added. */
    public RowSource rows(long bucket) {
        flush();
        return each -> written.getOrDefault(bucket, List.of()).forEach(extent -> {
            RowBatch batch = RowBatch.decode(read(extent));
            for (int row = 0; row < batch.size(); row++) {
                each.accept(batch.row(row));
            }
        });
    }

    @Override
    public void close() {
        try {
            file.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void flush() {
        open.forEach(this::write);
        open.clear();
    }

    private void write(long bucket, RowBatchBuilder batch) {
        ByteBuffer bytes = ByteBuffer.wrap(batch.toBytes());
        written.computeIfAbsent(bucket, unused -> new ArrayList<>()).add(new Extent(size, bytes.remaining()));
        try {
            while (bytes.hasRemaining()) {
                size += file.write(bytes, size);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private byte[] read(Extent extent) {
        byte[] bytes = new byte[extent.length()];
        ByteBuffer buffer = ByteBuffer.wrap(bytes);
        try {
            while (buffer.hasRemaining()) {
                if (file.read(buffer, extent.position() + buffer.position()) < 0) {
                    throw new IOException("A scratch file has been cut short");
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes;
    }
}
