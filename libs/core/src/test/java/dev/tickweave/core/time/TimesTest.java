package dev.tickweave.core.time;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tickweave.core.refusal.RefusedException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TimesTest {
    @ParameterizedTest
    @CsvSource({
        "2024-08-08T23:54:15Z, 2024-08-08T23:54:15Z",
        "2024-08-08T23:54:15.3Z, 2024-08-08T23:54:15.300Z",
        "2024-08-08T23:54:15.123456789Z, 2024-08-08T23:54:15.123456Z",
        "2024-08-08 23:54:15, 2024-08-08T23:54:15Z",
        "2024-08-08 23:54:15 UTC, 2024-08-08T23:54:15Z",
        "2024-08-08T23:54:15+05:30, 2024-08-08T18:24:15Z",
        "2024-08-08T23:54:15+0530, 2024-08-08T18:24:15Z",
        "2024-08-08 23:54:15-02, 2024-08-09T01:54:15Z",
        "1946-01-01, 1946-01-01T00:00:00Z",
        "1723161255, 2024-08-08T23:54:15Z",
        "1723161255.342, 2024-08-08T23:54:15.342Z",
        "1723161255342, 2024-08-08T23:54:15.342Z",
        "1.723161255342E12, 2024-08-08T23:54:15.342Z",
        "1723161255342001, 2024-08-08T23:54:15.342001Z",
        "1723161255342001999, 2024-08-08T23:54:15.342001Z"
    })
    void readsIsoTextAndEpochsInAnyUnit(String text, String expected) {
        assertThat(Micros.toIso(Times.parse("time", text))).isEqualTo(expected);
    }

    @ParameterizedTest
    @ValueSource(strings = {"NaT", "", "0", "-5", "1e99", "2024-02-30", "2024-13-01T00:00:00Z", "0001-01-01T00:00:00Z"})
    void refusesWhatIsNotATime(String text) {
        assertThatThrownBy(() -> Times.parse("time", text))
                .isInstanceOf(RefusedException.class)
                .hasMessageEndingWith("is not a time");
    }
}
