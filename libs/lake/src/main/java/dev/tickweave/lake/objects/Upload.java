package dev.tickweave.lake.objects;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;

/** An object being written, through a local file. Closing it before {@link #finish} leaves nothing behind. */
public abstract class Upload implements Closeable {
    protected final FileChannel spool;

    protected Upload(FileChannel spool) {
        this.spool = spool;
    }

    public void write(byte[] bytes, int offset, int length) throws IOException {
        ByteBuffer rest = ByteBuffer.wrap(bytes, offset, length);
        while (rest.hasRemaining()) {
            spool.write(rest);
        }
    }

    /** Makes the object visible and durable. */
    public abstract void finish() throws IOException;

    @Override
    public void close() throws IOException {
        spool.close();
    }
}
