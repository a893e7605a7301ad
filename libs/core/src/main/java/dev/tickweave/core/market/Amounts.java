package dev.tickweave.core.market;

import dev.tickweave.core.json.Decimals;
import dev.tickweave.core.refusal.Refusal;
import java.math.BigDecimal;

/** Bounds on prices and sizes, which leave room for a window's sums in a stored decimal. */
final class Amounts {
    private static final int MAX_WHOLE_DIGITS = 15;

    private Amounts() {}

    static void requirePositive(String field, BigDecimal value) {
        if (value.signum() <= 0) {
            throw Refusal.NOT_POSITIVE.because(field + " " + Decimals.toPlain(value) + " is not positive");
        }
        if (Decimals.wholeDigits(value) > MAX_WHOLE_DIGITS) {
            throw Refusal.OUT_OF_RANGE.because(field + " " + value + " is 1e" + MAX_WHOLE_DIGITS + " or more");
        }
    }

    static void requireSummable(BigDecimal price, BigDecimal quantity) {
        if (Decimals.wholeDigits(price) + Decimals.wholeDigits(quantity) > MAX_WHOLE_DIGITS
                && Decimals.wholeDigits(price.multiply(quantity)) > MAX_WHOLE_DIGITS) {
            throw Refusal.OUT_OF_RANGE.because("price times quantity is 1e" + MAX_WHOLE_DIGITS + " or more");
        }
    }
}
