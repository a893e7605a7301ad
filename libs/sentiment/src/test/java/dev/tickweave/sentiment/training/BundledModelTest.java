package dev.tickweave.sentiment.training;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tickweave.sentiment.HeadlineScorer;
import dev.tickweave.sentiment.linear.Weights;
import dev.tickweave.sentiment.text.Bundled;
import dev.tickweave.testkit.Samples;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class BundledModelTest {
    private static final Path HEADLINES = Path.of("headlines");

    @Test
    void reachesTheFloorOnHumanLabels() throws IOException {
        CryptoLin cryptoLin = new CryptoLin(Samples.path("sentiment/CryptoLin.csv"));
        HeadlineScorer scorer = HeadlineScorer.bundled();

        assertThat(cryptoLin.confusion(cryptoLin.verdictsOf(scorer)).macroF1()).isGreaterThanOrEqualTo(0.58);
        assertThat(cryptoLin.unscoredBy(scorer)).isLessThan(cryptoLin.size() / 100);
    }

    @Test
    void isWhatTheTrainerMakesFromTheCommittedData() throws IOException {
        Trainer trainer =
                new Trainer(TrainingSets.own(HEADLINES), TrainingSets.sentFin(Samples.path("sentiment/SEntFiN.csv")));

        // Compared as booleans because a failure would otherwise print thousands of lines.
        assertThat(trainer.train().weights().equals(Weights.parse(Bundled.lines("weights.txt"))))
                .as("weights.txt is up to date; run libs/sentiment/train")
                .isTrue();
        assertThat(trainer.englishStems().equals(Bundled.lines("english-stems.txt")))
                .as("english-stems.txt is up to date; run libs/sentiment/train")
                .isTrue();
    }

    @Test
    void noHeadlineIsInTheTrainingSetTwice() throws IOException {
        assertThat(TrainingSets.own(HEADLINES))
                .extracting(Headline::text)
                .isNotEmpty()
                .doesNotHaveDuplicates();
    }
}
