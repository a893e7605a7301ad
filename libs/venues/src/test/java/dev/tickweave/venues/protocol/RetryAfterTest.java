package dev.tickweave.venues.protocol;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tickweave.core.time.Micros;
import java.time.Instant;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RetryAfterTest {
    private static final long NOW = Micros.of(Instant.parse("2025-03-04T10:00:00Z"));

    @ParameterizedTest
    @CsvSource({"120, 120", "'Tue, 04 Mar 2025 10:00:45 GMT', 45", "999999999, 259200", "soon, 0", "-5, 0", ", 0"})
    void readsSecondsAndDates(String header, long seconds) {
        assertThat(RetryAfter.untilMicros(header, NOW)).isEqualTo(NOW + seconds * Micros.SECOND);
    }
}
