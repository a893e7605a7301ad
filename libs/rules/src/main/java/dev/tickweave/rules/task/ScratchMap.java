package dev.tickweave.rules.task;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Values by key, in a mapped file, so that the heap stays the same however many there are. A key keeps every value it
 * was given. The file does not outlive the process: it only holds a copy of what is in Kafka. Not thread-safe.
 */
public final class ScratchMap implements AutoCloseable {
    private static final int SEGMENT_BYTES = 4 << 20;
    private static final int BUCKET_BITS = 17;
    private static final long NONE = 0;

    // An entry is a header, its key and its value. It names the entry that came before it in the same bucket.
    private static final int PREVIOUS = 0;
    private static final int HASH = 8;
    private static final int KEY_LENGTH = 12;
    private static final int VALUE_LENGTH = 16;
    private static final int HEADER_BYTES = 20;

    private final Path folder;
    private final List<ByteBuffer> segments = new ArrayList<>();
    private final long[] newest = new long[1 << BUCKET_BITS];
    private @Nullable FileChannel file;
    private long size;

    /** Creates no file until the first value comes. */
    public ScratchMap(Path folder) {
        this.folder = folder;
    }

    public void add(String key, byte[] value) {
        byte[] name = key.getBytes(UTF_8);
        ByteBuffer segment = segmentWithRoomFor(HEADER_BYTES + name.length + value.length);
        int bucket = bucketOf(key);
        long address = (long) segments.size() * SEGMENT_BYTES + segment.position();
        segment.putLong(newest[bucket])
                .putInt(key.hashCode())
                .putInt(name.length)
                .putInt(value.length);
        segment.put(name).put(value);
        newest[bucket] = address;
        size++;
    }

    /** How many values it holds, under all keys. */
    public long size() {
        return size;
    }

    /** Gives each key with its latest value, in no useful order. */
    public void forEachLatest(BiConsumer<String, byte[]> reader) {
        Set<String> met = new HashSet<>();
        for (long first : newest) {
            met.clear();
            for (long address = first; address != NONE; ) {
                ByteBuffer segment = segmentOf(address);
                int at = (int) (address % SEGMENT_BYTES);
                String key = UTF_8.decode(keyAt(segment, at)).toString();
                if (met.add(key)) {
                    reader.accept(key, valueAt(segment, at));
                }
                address = segment.getLong(at + PREVIOUS);
            }
        }
    }

    /** Newest first. */
    public List<byte[]> all(String key) {
        return find(key, Integer.MAX_VALUE);
    }

    public byte @Nullable [] latest(String key) {
        List<byte[]> found = find(key, 1);
        return found.isEmpty() ? null : found.get(0);
    }

    @Override
    public void close() {
        try {
            if (file != null) {
                // A mapping lasts until it is collected, and would hold the disk space that long.
                segments.clear();
                file.truncate(0).close();
                file = null;
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private List<byte[]> find(String key, int most) {
        ByteBuffer name = ByteBuffer.wrap(key.getBytes(UTF_8));
        List<byte[]> values = new ArrayList<>();
        for (long address = newest[bucketOf(key)]; address != NONE && values.size() < most; ) {
            ByteBuffer segment = segmentOf(address);
            int at = (int) (address % SEGMENT_BYTES);
            if (segment.getInt(at + HASH) == key.hashCode() && name.equals(keyAt(segment, at))) {
                values.add(valueAt(segment, at));
            }
            address = segment.getLong(at + PREVIOUS);
        }
        return values;
    }

    private ByteBuffer segmentOf(long address) {
        return segments.get((int) (address / SEGMENT_BYTES) - 1);
    }

    private static ByteBuffer keyAt(ByteBuffer segment, int at) {
        return segment.slice(at + HEADER_BYTES, segment.getInt(at + KEY_LENGTH));
    }

    private static byte[] valueAt(ByteBuffer segment, int at) {
        byte[] value = new byte[segment.getInt(at + VALUE_LENGTH)];
        segment.get(at + HEADER_BYTES + segment.getInt(at + KEY_LENGTH), value);
        return value;
    }

    private ByteBuffer segmentWithRoomFor(int bytes) {
        if (bytes > SEGMENT_BYTES) {
            throw new IllegalArgumentException("An entry of " + bytes + " bytes is larger than " + SEGMENT_BYTES);
        }
        if (segments.isEmpty() || segments.get(segments.size() - 1).remaining() < bytes) {
            try {
                segments.add(newSegment());
            } catch (IOException e) {
                throw new UncheckedIOException("Cannot write in " + folder + ": " + e.getMessage(), e);
            }
        }
        return segments.get(segments.size() - 1);
    }

    private ByteBuffer newSegment() throws IOException {
        if (file == null) {
            Path path = Files.createTempFile(Files.createDirectories(folder), "scratch", null);
            file = FileChannel.open(path, READ, WRITE, DELETE_ON_CLOSE);
        }
        // Written once, so that a full disk is an exception here and not a fault in a later write to the mapping.
        long start = (long) segments.size() * SEGMENT_BYTES;
        ByteBuffer zeros = ByteBuffer.allocate(SEGMENT_BYTES / 32);
        for (long at = start; at < start + SEGMENT_BYTES; ) {
            at += file.write(zeros.clear(), at);
        }
        return file.map(FileChannel.MapMode.READ_WRITE, start, SEGMENT_BYTES);
    }

    private static int bucketOf(String key) {
        return (key.hashCode() * 0x9E3779B9) >>> (Integer.SIZE - BUCKET_BITS);
    }
}
