package dev.tickweave.core.binary;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;

/** Appends variable-length values to a growing buffer. {@link BinaryReader} reads them back in the same order. */
public final class BinaryWriter {
    private static final int LONG_DIGITS = 18;

    private byte[] buffer = new byte[64];
    private int size;

    public int size() {
        return size;
    }

    public byte[] toBytes() {
        return Arrays.copyOf(buffer, size);
    }

    public BinaryWriter unsigned(long value) {
        reserve(10);
        long rest = value;
        while ((rest & ~0x7FL) != 0) {
            buffer[size++] = (byte) (rest | 0x80);
            rest >>>= 7;
        }
        buffer[size++] = (byte) rest;
        return this;
    }

    public BinaryWriter signed(long value) {
        return unsigned((value << 1) ^ (value >> 63));
    }

    public BinaryWriter bool(boolean value) {
        return unsigned(value ? 1 : 0);
    }

    public BinaryWriter real(double value) {
        // Round numbers end in zero bits; reversed, they are short.
        return unsigned(Long.reverseBytes(Double.doubleToLongBits(value)));
    }

    public BinaryWriter decimal(BigDecimal value) {
        boolean small = value.precision() <= LONG_DIGITS;
        signed(value.scale() * 2L + (small ? 0 : 1));
        return small
                ? signed(value.scaleByPowerOfTen(value.scale()).longValue())
                : bytes(value.unscaledValue().toByteArray());
    }

    public BinaryWriter text(String value) {
        return bytes(value.getBytes(UTF_8));
    }

    public BinaryWriter texts(List<String> values) {
        return each(values, this::text);
    }

    /** Writes the size of the collection, then has {@code write} write each element. */
    public <T> BinaryWriter each(Collection<T> values, Consumer<T> write) {
        unsigned(values.size());
        values.forEach(write);
        return this;
    }

    public BinaryWriter bytes(byte[] value) {
        return unsigned(value.length).append(value, value.length);
    }

    /** Appends what another writer holds, with no length before it. */
    public BinaryWriter append(BinaryWriter other) {
        return append(other.buffer, other.size);
    }

    private BinaryWriter append(byte[] source, int length) {
        reserve(length);
        System.arraycopy(source, 0, buffer, size, length);
        size += length;
        return this;
    }

    private void reserve(int more) {
        if (size + more > buffer.length) {
            buffer = Arrays.copyOf(buffer, Math.max(size + more, buffer.length * 2));
        }
    }
}
