package dev.tickweave.recordings;

import dev.tickweave.core.market.InstrumentSpec;
import dev.tickweave.core.refusal.Refusal;
import dev.tickweave.core.refusal.RefusedException;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What the user says that one contract stands for.
 *
 * @param currency empty for the base asset
 */
public record ContractSize(BigDecimal amount, String currency) {
    private static final Pattern FORM = Pattern.compile("(\\d{1,15}(?:\\.\\d{1,18})?) ?([A-Za-z][A-Za-z0-9]*)?");

    /** Reads {@code 0.01}, {@code 0.01BTC} or {@code 100USD}. */
    public static ContractSize parse(String field, String text) {
        Matcher parts = FORM.matcher(text.strip());
        if (!parts.matches() || new BigDecimal(parts.group(1)).signum() == 0) {
            throw Refusal.BAD_VALUE.because(field + " " + RefusedException.quote(text)
                    + " is not a size such as 0.01, in the base asset, or 100USD");
        }
        return new ContractSize(
                new BigDecimal(parts.group(1)),
                Objects.requireNonNullElse(parts.group(2), "").toUpperCase(Locale.ROOT));
    }

    /** Whether this makes the contract an inverse one. */
    boolean isInQuoteOf(InstrumentSpec spec) {
        if (currency.isEmpty() || currency.equals(spec.base())) {
            return false;
        }
        if (spec.quote() != null && !currency.equals(spec.quote())) {
            throw Refusal.BAD_VALUE.because("--contract-size is in " + currency + ", but "
                    + spec.instrument().key() + " is " + spec.base() + " in " + spec.quote());
        }
        return true;
    }
}
