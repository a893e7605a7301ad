package dev.tickweave.lake.parquet;

import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.BINARY;
import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.BOOLEAN;
import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.DOUBLE;
import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.FIXED_LEN_BYTE_ARRAY;
import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.INT32;
import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.INT64;
import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.INT96;

import dev.tickweave.core.json.Decimals;
import dev.tickweave.core.table.Column;
import dev.tickweave.core.table.ColumnType;
import dev.tickweave.core.time.Micros;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.LongStream;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;

/** How each column type is laid out in Parquet, and how its values get there and back. */
final class ParquetTypes {
    static final int DECIMAL_BYTES = 16;

    private static final int DIGITS_IN_A_LONG = 18;
    private static final long[] POWERS_OF_TEN =
            LongStream.iterate(1, power -> power * 10).limit(Decimals.SCALE + 1).toArray();
    private static final long JULIAN_DAY_OF_EPOCH = 2_440_588;

    private ParquetTypes() {}

    static MessageType schema(List<Column> columns) {
        return new MessageType(
                "tickweave", columns.stream().map(ParquetTypes::field).toList());
    }

    private static Type field(Column column) {
        String name = column.name();
        return switch (column.type()) {
            case TEXT, JSON ->
                Types.optional(BINARY).as(LogicalTypeAnnotation.stringType()).named(name);
            case LONG -> Types.optional(INT64).named(name);
            case DOUBLE -> Types.optional(DOUBLE).named(name);
            case BOOLEAN -> Types.optional(BOOLEAN).named(name);
            case DATE ->
                Types.optional(INT32).as(LogicalTypeAnnotation.dateType()).named(name);
            case DECIMAL ->
                Types.optional(FIXED_LEN_BYTE_ARRAY)
                        .length(DECIMAL_BYTES)
                        .as(LogicalTypeAnnotation.decimalType(Decimals.SCALE, Decimals.PRECISION))
                        .named(name);
            case TIMESTAMP ->
                Types.optional(INT64)
                        .as(LogicalTypeAnnotation.timestampType(true, LogicalTypeAnnotation.TimeUnit.MICROS))
                        .named(name);
            case TEXT_LIST ->
                Types.optionalList()
                        .optionalElement(BINARY)
                        .as(LogicalTypeAnnotation.stringType())
                        .named(name);
        };
    }

    /** Big-endian two's complement of the value in units of 1e-18. */
    static Binary toBinary(BigDecimal value) {
        byte[] bytes = new byte[DECIMAL_BYTES];
        int scale = value.scale();
        if (scale >= 0 && scale <= Decimals.SCALE && value.precision() <= DIGITS_IN_A_LONG) {
            long digits = value.scaleByPowerOfTen(scale).longValue();
            long factor = POWERS_OF_TEN[Decimals.SCALE - scale];
            ByteBuffer.wrap(bytes).putLong(Math.multiplyHigh(digits, factor)).putLong(digits * factor);
        } else {
            byte[] shortest = value.setScale(Decimals.SCALE, RoundingMode.HALF_EVEN)
                    .unscaledValue()
                    .toByteArray();
            Arrays.fill(bytes, (byte) (shortest[0] < 0 ? -1 : 0));
            System.arraycopy(shortest, 0, bytes, DECIMAL_BYTES - shortest.length, shortest.length);
        }
        return Binary.fromConstantByteArray(bytes);
    }

    /** Turns what a file stores into a column's value. Other writers' layouts are understood too, such as INT96. */
    static Function<Object, Object> decoder(ColumnType type, PrimitiveType stored) {
        LogicalTypeAnnotation logical = stored.getLogicalTypeAnnotation();
        return switch (type) {
            case TEXT, JSON, TEXT_LIST -> value -> ((Binary) value).toStringUsingUTF8();
            case LONG, DOUBLE, BOOLEAN -> value -> value;
            case DATE -> value -> LocalDate.ofEpochDay((Integer) value);
            case DECIMAL -> {
                int scale = ((DecimalLogicalTypeAnnotation) logical).getScale();
                yield value -> value instanceof Binary bytes
                        ? new BigDecimal(new BigInteger(bytes.getBytes()), scale)
                        : BigDecimal.valueOf(((Number) value).longValue(), scale);
            }
            case TIMESTAMP ->
                stored.getPrimitiveTypeName() == INT96
                        ? value -> microsOfInt96((Binary) value)
                        : timestampDecoder((TimestampLogicalTypeAnnotation) logical);
        };
    }

    private static Function<Object, Object> timestampDecoder(TimestampLogicalTypeAnnotation timestamp) {
        return switch (timestamp.getUnit()) {
            case MILLIS -> value -> (Long) value * Micros.MILLI;
            case MICROS -> value -> value;
            case NANOS -> value -> Math.floorDiv((Long) value, 1_000L);
        };
    }

    private static long microsOfInt96(Binary value) {
        ByteBuffer bytes = value.toByteBuffer().order(ByteOrder.LITTLE_ENDIAN);
        long nanosOfDay = bytes.getLong();
        return (bytes.getInt() - JULIAN_DAY_OF_EPOCH) * Micros.DAY + nanosOfDay / 1_000;
    }
}
