package dev.tickweave.core.json;

import dev.tickweave.core.refusal.Refusal;
import dev.tickweave.core.refusal.RefusedException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import org.jspecify.annotations.Nullable;

/** Exact decimals that fit every store: at most 20 digits before the point and 18 after. */
public final class Decimals {
    public static final int PRECISION = 38;
    public static final int SCALE = 18;

    private static final int LONGEST_TEXT = 100;
    private static final int LONG_DIGITS = 18;
    private static final int WIDEST_SCALE = 400;
    private static final long EXACT_IN_A_DOUBLE = 1L << 53;

    private Decimals() {}

    /** Reads a number; {@code field} names it in a refusal. */
    public static BigDecimal parse(String field, String text) {
        try {
            if (text.length() <= LONGEST_TEXT) {
                return storable(field, new BigDecimal(text.strip()));
            }
        } catch (NumberFormatException e) {
            throw notANumber(field, text);
        }
        throw notANumber(field, text);
    }

    /** Reads digits and a point straight from a buffer. Null for any other spelling, or more digits than a long holds. */
    public static @Nullable BigDecimal parsePlain(char[] text, int offset, int length) {
        if (length == 0 || length > LONG_DIGITS) {
            return null;
        }
        long digits = 0;
        int scale = 0;
        for (int i = 0; i < length; i++) {
            char next = text[offset + i];
            if (next >= '0' && next <= '9') {
                digits = digits * 10 + (next - '0');
            } else if (next == '.' && scale == 0 && i < length - 1) {
                scale = length - 1 - i;
            } else {
                return null;
            }
        }
        return BigDecimal.valueOf(digits, scale);
    }

    /** Rounds past the 18th place, where only floating-point noise lives, and refuses what is too large. */
    public static BigDecimal storable(String field, BigDecimal value) {
        if (value.scale() > WIDEST_SCALE || value.scale() < -WIDEST_SCALE || !fits(value)) {
            throw Refusal.OUT_OF_RANGE.because(field + " " + value + " is out of range");
        }
        return rounded(value);
    }

    public static BigDecimal rounded(BigDecimal value) {
        if (value.scale() < 0) {
            return value.setScale(0, RoundingMode.UNNECESSARY);
        }
        return value.scale() > SCALE ? value.setScale(SCALE, RoundingMode.HALF_EVEN) : value;
    }

    public static boolean fits(BigDecimal value) {
        return wholeDigits(value) <= PRECISION - SCALE;
    }

    /** Digits before the point; zero or less for a value below one. */
    public static int wholeDigits(BigDecimal value) {
        return value.precision() - value.scale();
    }

    public static long parseWhole(String field, String text) {
        try {
            return parse(field, text).longValueExact();
        } catch (ArithmeticException e) {
            throw Refusal.BAD_VALUE.because(field + " " + RefusedException.quote(text) + " is not a whole number");
        }
    }

    /** The nearest double. JDK 17 finds it by way of text, so the usual eight places take a shorter way. */
    public static double toDouble(BigDecimal value) {
        if (value.scale() == SCALE) {
            BigInteger units = value.unscaledValue();
            long digits = Math.round(units.doubleValue() / 1e10);
            // The two are near each other, so they are equal if their low 64 bits are.
            if (digits > -EXACT_IN_A_DOUBLE
                    && digits < EXACT_IN_A_DOUBLE
                    && digits * 10_000_000_000L == units.longValue()) {
                return (double) digits / 1e8;
            }
        }
        return value.doubleValue();
    }

    /** Without an exponent or trailing zeros. */
    public static String toPlain(BigDecimal value) {
        return value.stripTrailingZeros().toPlainString();
    }

    private static RefusedException notANumber(String field, String text) {
        return Refusal.BAD_VALUE.because(field + " " + RefusedException.quote(text) + " is not a number");
    }
}
