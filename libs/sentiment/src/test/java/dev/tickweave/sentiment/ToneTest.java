package dev.tickweave.sentiment;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ToneTest {
    @ParameterizedTest
    @CsvSource({"-1,negative", "-0.15,negative", "-0.1499,neutral", "0,neutral", "0.1499,neutral", "0.15,positive"})
    void thresholdItselfIsNotNeutral(double score, String label) {
        assertThat(Tone.of(score).label()).isEqualTo(label);
    }
}
