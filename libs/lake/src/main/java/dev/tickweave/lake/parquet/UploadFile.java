package dev.tickweave.lake.parquet;

import dev.tickweave.lake.objects.Upload;
import java.io.Closeable;
import java.io.IOException;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;

/** An upload as parquet-java wants to see it. Closing its stream finishes nothing, so a failed file never appears. */
final class UploadFile implements OutputFile, Closeable {
    private final Upload upload;
    private final byte[] buffer = new byte[64 * 1024];
    private int buffered;
    private long size;

    UploadFile(Upload upload) {
        this.upload = upload;
    }

    long size() {
        return size;
    }

    void finish() throws IOException {
        drain();
        upload.finish();
    }

    @Override
    public PositionOutputStream create(long blockSizeHint) {
        return new PositionOutputStream() {
            @Override
            public long getPos() {
                return size;
            }

            @Override
            public void write(int value) throws IOException {
                if (buffered == buffer.length) {
                    drain();
                }
                buffer[buffered++] = (byte) value;
                size++;
            }

            @Override
            public void write(byte[] bytes, int offset, int length) throws IOException {
                for (int done = 0; done < length; ) {
                    if (buffered == buffer.length) {
                        drain();
                    }
                    int step = Math.min(length - done, buffer.length - buffered);
                    System.arraycopy(bytes, offset + done, buffer, buffered, step);
                    buffered += step;
                    done += step;
                }
                size += length;
            }
        };
    }

    @Override
    public PositionOutputStream createOrOverwrite(long blockSizeHint) {
        return create(blockSizeHint);
    }

    @Override
    public boolean supportsBlockSize() {
        return false;
    }

    @Override
    public long defaultBlockSize() {
        return 0;
    }

    @Override
    public void close() throws IOException {
        upload.close();
    }

    private void drain() throws IOException {
        upload.write(buffer, 0, buffered);
        buffered = 0;
    }
}
