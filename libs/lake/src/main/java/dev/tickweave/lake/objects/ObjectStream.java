package dev.tickweave.lake.objects;

import java.io.IOException;
import java.io.InputStream;

/** Reads an object of known size from any position. Small reads share one request, and a small object takes just one. */
public final class ObjectStream extends InputStream {
    private static final int WINDOW_BYTES = 256 * 1024;

    private final ObjectStore store;
    private final String key;
    private final long size;
    private byte[] window = new byte[0];
    private long windowStart;
    private long position;

    public ObjectStream(ObjectStore store, String key, long size) {
        this.store = store;
        this.key = key;
        this.size = size;
    }

    public long position() {
        return position;
    }

    public void seek(long position) {
        this.position = position;
    }

    @Override
    public int read() throws IOException {
        return position < size ? moveWindow()[(int) (position++ - windowStart)] & 0xFF : -1;
    }

    @Override
    public int read(byte[] into, int offset, int wanted) throws IOException {
        if (wanted == 0) {
            return 0;
        }
        if (position >= size) {
            return -1;
        }
        int length = (int) Math.min(wanted, size - position);
        if (length > WINDOW_BYTES) {
            store.read(key, position, into, offset, length);
        } else {
            byte[] from = moveWindow();
            int start = (int) (position - windowStart);
            length = Math.min(length, from.length - start);
            System.arraycopy(from, start, into, offset, length);
        }
        position += length;
        return length;
    }

    private byte[] moveWindow() throws IOException {
        if (position < windowStart || position >= windowStart + window.length) {
            // A read near the end is a Parquet footer's, whose next reads go backwards.
            long start = Math.max(0, Math.min(position, size - WINDOW_BYTES));
            byte[] fetched = new byte[(int) Math.min(WINDOW_BYTES, size)];
            store.read(key, start, fetched, 0, fetched.length);
            window = fetched;
            windowStart = start;
        }
        return window;
    }
}
