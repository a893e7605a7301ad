package dev.tickweave.rules.context;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tickweave.core.macro.Frequency;
import dev.tickweave.core.macro.KnownBy;
import dev.tickweave.core.macro.MacroValue;
import dev.tickweave.core.time.Micros;
import java.math.BigDecimal;
import java.time.LocalDate;
import org.junit.jupiter.api.Test;

class IndicatorTest {
    private static final LocalDate JANUARY = LocalDate.of(2024, 1, 1);
    private static final LocalDate RELEASE_DAY = LocalDate.of(2024, 2, 13);
    private static final long NOW = Micros.startOf(LocalDate.of(2025, 1, 1));
    private static final MacroValue ESTIMATE =
            MacroValue.estimated("CPIAUCSL", JANUARY, new BigDecimal("309.794"), Frequency.MONTHLY);
    private static final MacroValue RELEASE =
            MacroValue.released("CPIAUCSL", JANUARY, new BigDecimal("309.685"), Frequency.MONTHLY, RELEASE_DAY);

    private final Indicator indicator = new Indicator();

    @Test
    void estimateStoredUnderAPlainLagIsNotStoredAgain() {
        store(ESTIMATE.knownAt(Micros.startOf(LocalDate.of(2024, 3, 17))));

        assertThat(indicator.newRelease(ESTIMATE, NOW)).isNull();
        assertThat(indicator.newRelease(ESTIMATE.polledAt(NOW), NOW)).isNull();
    }

    @Test
    void releaseStoredAtTheEndOfItsDayIsNotStoredAgain() {
        store(RELEASE.knownAt(MacroValue.endOf(RELEASE_DAY)));

        assertThat(indicator.newRelease(RELEASE, NOW)).isNull();
    }

    @Test
    void releaseOutranksAnEstimateOfTheSameMoment() {
        store(ESTIMATE);
        store(indicator.newRelease(RELEASE, NOW));

        assertThat(indicator.knownAt(ESTIMATE.knownMicros())).isNull();
        assertThat(indicator.knownAt(ESTIMATE.knownMicros() + 1)).isEqualTo(RELEASE.value());
        assertThat(indicator.newRelease(RELEASE, NOW)).isNull();
    }

    private void store(MacroValue value) {
        indicator.add(new Indicator.Release(
                value.date().toEpochDay(), value.knownMicros(), value.value(), value.knownBy() == KnownBy.ESTIMATE));
    }
}
