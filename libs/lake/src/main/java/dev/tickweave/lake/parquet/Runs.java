package dev.tickweave.lake.parquet;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.bytes.BytesUtils;
import org.apache.parquet.bytes.HeapByteBufferAllocator;
import org.apache.parquet.column.values.rle.RunLengthBitPackingHybridEncoder;

/** One page's levels or dictionary indexes, kept as runs so that a long one costs no more than a short one. */
final class Runs {
    /** From this average length on, packing bits saves little. */
    private static final int LONG_RUN = 32;

    /** A value and a count for each run. */
    private int[] runs = new int[16];

    private int length;
    private int values;

    void add(int value, int count) {
        values += count;
        if (length > 0 && runs[length - 2] == value) {
            runs[length - 1] += count;
            return;
        }
        if (length == runs.length) {
            runs = Arrays.copyOf(runs, length * 2);
        }
        runs[length++] = value;
        runs[length++] = count;
    }

    int valueCount() {
        return values;
    }

    long heapBytes() {
        return (long) runs.length * Integer.BYTES;
    }

    void clear() {
        length = 0;
        values = 0;
    }

    /** In Parquet's hybrid of run lengths and packed bits, with no prefix. */
    BytesInput encode(int bitWidth) throws IOException {
        return length / 2 <= values / LONG_RUN ? asRunLengths(bitWidth) : asHybrid(bitWidth);
    }

    private BytesInput asRunLengths(int bitWidth) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        for (int run = 0; run < length; run += 2) {
            BytesUtils.writeUnsignedVarInt(runs[run + 1] << 1, out);
            BytesUtils.writeIntLittleEndianPaddedOnBitWidth(out, runs[run], bitWidth);
        }
        return BytesInput.from(out.toByteArray());
    }

    private BytesInput asHybrid(int bitWidth) throws IOException {
        RunLengthBitPackingHybridEncoder encoder = new RunLengthBitPackingHybridEncoder(
                bitWidth,
                ChunkWriter.FIRST_BUFFER_BYTES,
                ChunkWriter.PAGE_BYTES,
                HeapByteBufferAllocator.getInstance());
        for (int run = 0; run < length; run += 2) {
            for (int i = runs[run + 1]; i > 0; i--) {
                encoder.writeInt(runs[run]);
            }
        }
        return encoder.toBytes();
    }
}
