package dev.tickweave.sentiment.training;

import static dev.tickweave.sentiment.Tone.NEGATIVE;
import static dev.tickweave.sentiment.Tone.NEUTRAL;
import static dev.tickweave.sentiment.Tone.POSITIVE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class ConfusionTest {
    @Test
    void macroF1CountsEveryClassAlikeEvenOneNeverPredicted() {
        Confusion confusion = new Confusion();
        confusion.add(POSITIVE, POSITIVE);
        confusion.add(POSITIVE, POSITIVE);
        confusion.add(POSITIVE, POSITIVE);
        confusion.add(POSITIVE, NEUTRAL);
        confusion.add(NEUTRAL, NEUTRAL);
        confusion.add(NEUTRAL, NEUTRAL);
        confusion.add(NEGATIVE, POSITIVE);

        // Positive has precision and recall 3/4; neutral has precision 2/3 and recall 1.
        assertThat(confusion.macroF1()).isCloseTo((0.75 + 0.8 + 0) / 3, within(1e-12));
    }
}
