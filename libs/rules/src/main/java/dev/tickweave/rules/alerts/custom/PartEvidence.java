package dev.tickweave.rules.alerts.custom;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.json.Decimals;
import dev.tickweave.core.time.Micros;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/**
 * Why a part holds.
 *
 * @param key the part's name in the file, under which the evidence has its {@code figures}
 * @param words what follows the symbol in the summary
 */
record PartEvidence(String key, double threshold, double value, String words, ObjectNode figures) {
    /** Fewer digits than a double has, which drops the noise of its sums. */
    private static final MathContext SHOWN = new MathContext(14);

    static BigDecimal decimal(double value) {
        return new BigDecimal(Decimals.toPlain(BigDecimal.valueOf(value).round(SHOWN)));
    }

    static String plain(double value) {
        return decimal(value).toPlainString();
    }

    static String length(long micros) {
        if (micros >= 2 * Micros.HOUR) {
            return String.format(Locale.ROOT, "%.1f h", (double) micros / Micros.HOUR);
        }
        return micros >= 2 * Micros.MINUTE ? micros / Micros.MINUTE + " min" : micros / Micros.SECOND + " s";
    }
}
