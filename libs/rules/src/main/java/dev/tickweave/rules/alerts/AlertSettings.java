package dev.tickweave.rules.alerts;

import dev.tickweave.core.json.Decimals;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.rules.alerts.custom.RuleFile;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

/**
 * When alerts fire.
 *
 * @param spikeThresholds by symbol; the empty name holds the default
 */
public record AlertSettings(
        Map<String, BigDecimal> spikeThresholds, double surgeFactor, Duration silenceLimit, RuleFile ruleFile) {
    private static final BigDecimal DEFAULT_THRESHOLD = new BigDecimal("0.01");

    public static AlertSettings from(Settings settings) {
        return new AlertSettings(
                settings.parsed(
                                "TICKWEAVE_SPIKE_THRESHOLD",
                                "a fraction between 0 and 1, with any per symbol after it, as in 0.01,BTCUSDT=0.005",
                                AlertSettings::parseThresholds)
                        .orElse(Map.of()),
                settings.whole("TICKWEAVE_SURGE_FACTOR", 15, 2, 1_000_000),
                settings.duration("TICKWEAVE_SILENCE_LIMIT", Duration.ofSeconds(30)),
                RuleFile.from(settings));
    }

    public AlertSettings builtInOnly() {
        return new AlertSettings(spikeThresholds, surgeFactor, silenceLimit, RuleFile.NONE);
    }

    public BigDecimal spikeThreshold(Instrument instrument) {
        return spikeThresholds.getOrDefault(instrument.symbol(), spikeThresholds.getOrDefault("", DEFAULT_THRESHOLD));
    }

    private static Map<String, BigDecimal> parseThresholds(String text) {
        Map<String, BigDecimal> thresholds = new HashMap<>();
        for (String entry : text.split(",", -1)) {
            int equals = entry.indexOf('=');
            BigDecimal threshold = Decimals.parse("threshold", entry.substring(equals + 1));
            if (threshold.signum() <= 0 || threshold.compareTo(BigDecimal.ONE) >= 0) {
                throw new IllegalArgumentException();
            }
            thresholds.put(entry.substring(0, Math.max(equals, 0)).strip().toUpperCase(Locale.ROOT), threshold);
        }
        return Map.copyOf(thresholds);
    }
}
