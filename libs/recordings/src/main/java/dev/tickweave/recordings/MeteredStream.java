package dev.tickweave.recordings;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.function.LongConsumer;

/** Reports the size of each read, and remembers the last bytes. Closing it leaves its source open. */
final class MeteredStream extends InputStream {
    /** A zip's last record, with room for a comment. */
    private static final int TAIL_BYTES = 4 * 1024;

    private final InputStream source;
    private final LongConsumer onRead;
    private final byte[] tail = new byte[TAIL_BYTES];

    MeteredStream(InputStream source, LongConsumer onRead) {
        this.source = source;
        this.onRead = onRead;
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
        int count = source.read(into, offset, length);
        if (count > 0) {
            int kept = Math.min(count, TAIL_BYTES);
            System.arraycopy(tail, kept, tail, 0, TAIL_BYTES - kept);
            System.arraycopy(into, offset + count - kept, tail, TAIL_BYTES - kept, kept);
            onRead.accept(count);
        }
        return count;
    }

    /** Java 17's gzip reader looks for a further member only if this says that there may be one. */
    @Override
    public int available() {
        return 1;
    }

    void drain() throws IOException {
        transferTo(OutputStream.nullOutputStream());
    }

    /** The last bytes read, one character each. */
    String tail() {
        return new String(tail, ISO_8859_1);
    }
}
