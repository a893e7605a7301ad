package dev.tickweave.core.binary;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;

/** Reads what a {@link BinaryWriter} wrote. */
public final class BinaryReader {
    private final byte[] buffer;
    private int position;

    public BinaryReader(byte[] buffer) {
        this.buffer = buffer;
    }

    /** Opens bytes that start with a format version, refusing any but the one this release writes. */
    public static BinaryReader versioned(String what, int version, byte[] bytes) {
        BinaryReader reader = new BinaryReader(bytes);
        long found = reader.unsigned();
        if (found != version) {
            throw new IllegalStateException(what + " has format version " + found + ", and this release reads version "
                    + version + ". Run the release that wrote it, or a later one.");
        }
        return reader;
    }

    public long unsigned() {
        long value = 0;
        for (int shift = 0; ; shift += 7) {
            byte next = buffer[position++];
            value |= (next & 0x7FL) << shift;
            if (next >= 0) {
                return value;
            }
        }
    }

    public int count() {
        return Math.toIntExact(unsigned());
    }

    public long signed() {
        long zigzag = unsigned();
        return (zigzag >>> 1) ^ -(zigzag & 1);
    }

    public boolean bool() {
        return unsigned() != 0;
    }

    public double real() {
        return Double.longBitsToDouble(Long.reverseBytes(unsigned()));
    }

    public BigDecimal decimal() {
        long header = signed();
        int scale = (int) (header >> 1);
        return (header & 1) == 0 ? BigDecimal.valueOf(signed(), scale) : new BigDecimal(new BigInteger(bytes()), scale);
    }

    public String text() {
        int length = count();
        String text = new String(buffer, position, length, UTF_8);
        position += length;
        return text;
    }

    public List<String> texts() {
        return each(this::text);
    }

    /** Reads a size, then has {@code read} read that many elements. */
    public <T> List<T> each(Supplier<T> read) {
        List<T> values = new ArrayList<>();
        for (int left = count(); left > 0; left--) {
            values.add(read.get());
        }
        return values;
    }

    public byte[] bytes() {
        int length = count();
        Objects.checkFromIndexSize(position, length, buffer.length);
        position += length;
        return Arrays.copyOfRange(buffer, position - length, position);
    }
}
