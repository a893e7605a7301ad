package dev.tickweave.lake.log;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.table.Column;
import dev.tickweave.core.table.ColumnType;
import dev.tickweave.core.time.Micros;
import dev.tickweave.lake.parquet.ColumnRange;
import dev.tickweave.lake.parquet.FileSummary;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The {@code stats} of a Delta file. Readers skip files by these, so a bound is left out unless it is sure. */
public final class FileStatistics {
    private static final int LONGEST_TEXT = 64;
    private static final DateTimeFormatter TIMESTAMP = DateTimeFormatter.ofPattern(
                    "uuuu-MM-dd'T'HH:mm:ss.SSS'Z'", Locale.ROOT)
            .withZone(ZoneOffset.UTC);
    private static final long FIRST_MICROS = Micros.startOf(LocalDate.of(1, 1, 1));
    private static final long LAST_MICROS = Micros.startOf(LocalDate.of(9999, 12, 31));

    private final JsonNode statistics;

    private FileStatistics(JsonNode statistics) {
        this.statistics = statistics;
    }

    public static FileStatistics of(DataFile file) {
        String text = file.statistics();
        try {
            return new FileStatistics(text == null ? Json.object() : Json.MAPPER.readTree(text));
        } catch (IOException e) {
            // Statistics are optional, and without them the file is simply read.
            return new FileStatistics(Json.object());
        }
    }

    /** Whether every engine can spell this time: the years 1 to 9999. */
    public static boolean isOrdinaryTime(long micros) {
        return micros >= FIRST_MICROS && micros <= LAST_MICROS;
    }

    public ColumnRange range(Column column) {
        Object min = parse(column.type(), statistics.path("minValues").path(column.name()));
        Object max = parse(column.type(), statistics.path("maxValues").path(column.name()));
        if (column.type() == ColumnType.TIMESTAMP && max != null) {
            // Other writers cut a maximum down to its millisecond.
            max = (Long) max + Micros.MILLI - 1;
        }
        return new ColumnRange(
                min, max, statistics.path("nullCount").path(column.name()).asLong());
    }

    public static String toJson(List<Column> columns, FileSummary file) {
        ObjectNode json = Json.object().put("numRecords", file.rows());
        ObjectNode min = json.putObject("minValues");
        ObjectNode max = json.putObject("maxValues");
        ObjectNode nulls = json.putObject("nullCount");
        for (Column column : columns) {
            ColumnRange range = file.ranges().get(column.name());
            if (range == null) {
                continue;
            }
            nulls.put(column.name(), range.nulls());
            JsonNode low = spell(column.type(), range.min(), 0);
            JsonNode high = spell(column.type(), range.max(), Micros.MILLI - 1);
            if (low != null && high != null) {
                min.set(column.name(), low);
                max.set(column.name(), high);
            }
        }
        return Json.toText(json);
    }

    private static @Nullable JsonNode spell(ColumnType type, @Nullable Object bound, long roundUpMicros) {
        if (bound == null) {
            return null;
        }
        var nodes = Json.MAPPER.getNodeFactory();
        return switch (type) {
            case TEXT -> ((String) bound).length() <= LONGEST_TEXT ? nodes.textNode((String) bound) : null;
            case LONG -> nodes.numberNode((Long) bound);
            case DOUBLE -> Double.isFinite((Double) bound) ? nodes.numberNode((Double) bound) : null;
            case DECIMAL -> nodes.numberNode(((BigDecimal) bound).stripTrailingZeros());
            case DATE -> isOrdinaryTime(Micros.startOf((LocalDate) bound)) ? nodes.textNode(bound.toString()) : null;
            case TIMESTAMP ->
                isOrdinaryTime((Long) bound)
                        ? nodes.textNode(TIMESTAMP.format(Micros.toInstant((Long) bound + roundUpMicros)))
                        : null;
            case BOOLEAN, JSON, TEXT_LIST -> null;
        };
    }

    private static @Nullable Object parse(ColumnType type, JsonNode bound) {
        try {
            return switch (type) {
                case TEXT -> bound.textValue();
                case LONG -> bound.isIntegralNumber() ? Long.valueOf(bound.longValue()) : null;
                case DOUBLE -> bound.isNumber() ? Double.valueOf(bound.doubleValue()) : null;
                case DECIMAL -> bound.isNumber() ? bound.decimalValue() : null;
                case DATE -> bound.isTextual() ? LocalDate.parse(bound.textValue()) : null;
                case TIMESTAMP ->
                    bound.isTextual()
                            ? Long.valueOf(Micros.of(
                                    OffsetDateTime.parse(bound.textValue()).toInstant()))
                            : null;
                case BOOLEAN, JSON, TEXT_LIST -> null;
            };
        } catch (DateTimeException e) {
            return null;
        }
    }
}
