package dev.tickweave.lake.parquet;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.zip.GZIPInputStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.compression.CompressionCodecFactory;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.xerial.snappy.Snappy;

/** Page compression without Hadoop's codec pool. Writes Snappy, and reads what other engines write by default. */
final class Codecs implements CompressionCodecFactory {
    static final BytesInputCompressor COMPRESSOR = new BytesInputCompressor() {
        @Override
        public BytesInput compress(BytesInput page) throws IOException {
            return BytesInput.from(Snappy.compress(bytesOf(page)));
        }

        @Override
        public CompressionCodecName getCodecName() {
            return CompressionCodecName.SNAPPY;
        }

        @Override
        public void release() {}
    };

    @Override
    public BytesInputCompressor getCompressor(CompressionCodecName codec) {
        return COMPRESSOR;
    }

    @Override
    public BytesInputDecompressor getDecompressor(CompressionCodecName codec) {
        return new BytesInputDecompressor() {
            @Override
            public BytesInput decompress(BytesInput page, int size) throws IOException {
                return BytesInput.from(expand(codec, bytesOf(page)));
            }

            @Override
            public void decompress(ByteBuffer page, int compressedSize, ByteBuffer into, int size) throws IOException {
                byte[] bytes = new byte[compressedSize];
                page.get(bytes);
                into.put(expand(codec, bytes));
            }

            @Override
            public void release() {}
        };
    }

    @Override
    public void release() {}

    private static byte[] expand(CompressionCodecName codec, byte[] page) throws IOException {
        return switch (codec) {
            case UNCOMPRESSED -> page;
            case SNAPPY -> Snappy.uncompress(page);
            case ZSTD -> drain(new ZstdInputStreamNoFinalizer(new ByteArrayInputStream(page)));
            case GZIP -> drain(new GZIPInputStream(new ByteArrayInputStream(page)));
            default -> throw new IOException(codec + " compression cannot be read; Snappy, Zstandard and gzip can");
        };
    }

    private static byte[] drain(InputStream in) throws IOException {
        try (in) {
            return in.readAllBytes();
        }
    }

    private static byte[] bytesOf(BytesInput input) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream(Math.toIntExact(input.size()));
        input.writeAllTo(out);
        return out.toByteArray();
    }
}
