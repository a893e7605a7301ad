package dev.tickweave.rules.rollups.declaration;

import dev.tickweave.core.json.Decimals;
import dev.tickweave.core.refusal.Refusal;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.core.table.ColumnType;
import dev.tickweave.core.time.Times;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Locale;

/** The types that a declared field can have, each with the Java class of its values. */
public enum FieldType {
    /** {@code String}. */
    TEXT(ColumnType.TEXT),
    /** {@code Long}. */
    INTEGER(ColumnType.LONG),
    /** {@code BigDecimal}, so that a sum is the same in any order. Tables hold it as a double. */
    NUMBER(ColumnType.DOUBLE),
    /** {@code Boolean}. */
    BOOLEAN(ColumnType.BOOLEAN),
    /** {@code Long}: microseconds since the epoch. */
    TIMESTAMP(ColumnType.TIMESTAMP);

    /** On each side of the point. It bounds the size of an exact sum of squares. */
    private static final int MOST_DIGITS = 40;

    private static final int LONGEST_NUMBER = 100;
    private static final int WIDEST_SCALE = 400;

    private final ColumnType column;

    FieldType(ColumnType column) {
        this.column = column;
    }

    public ColumnType column() {
        return column;
    }

    boolean isNumeric() {
        return this == INTEGER || this == NUMBER;
    }

    /** An integer's or a number's value. */
    public static BigDecimal exact(Object value) {
        return value instanceof Long whole ? BigDecimal.valueOf(whole) : (BigDecimal) value;
    }

    Object parse(String field, String text) {
        return switch (this) {
            case TEXT -> text;
            case INTEGER -> Decimals.parseWhole(field, text);
            case NUMBER -> number(field, text);
            case BOOLEAN -> flag(field, text);
            case TIMESTAMP -> Times.parse(field, text);
        };
    }

    private static BigDecimal number(String field, String text) {
        if (text.length() > LONGEST_NUMBER) {
            throw wrong(field, text, "a number");
        }
        try {
            BigDecimal value = new BigDecimal(text);
            if (value.scale() > WIDEST_SCALE
                    || value.scale() < -WIDEST_SCALE
                    || Decimals.wholeDigits(value) > MOST_DIGITS) {
                throw Refusal.OUT_OF_RANGE.because(field + " " + text + " is out of range");
            }
            return value.scale() > MOST_DIGITS ? value.setScale(MOST_DIGITS, RoundingMode.HALF_EVEN) : value;
        } catch (NumberFormatException e) {
            throw wrong(field, text, "a number");
        }
    }

    private static boolean flag(String field, String text) {
        return switch (text.toLowerCase(Locale.ROOT)) {
            case "true", "yes", "1" -> true;
            case "false", "no", "0" -> false;
            default -> throw wrong(field, text, "true or false");
        };
    }

    private static RefusedException wrong(String field, String text, String expected) {
        return Refusal.BAD_VALUE.because(field + " " + RefusedException.quote(text) + " is not " + expected);
    }
}
