package dev.tickweave.sentiment;

import dev.tickweave.sentiment.linear.Weights;
import dev.tickweave.sentiment.text.Bundled;
import dev.tickweave.sentiment.text.English;
import dev.tickweave.sentiment.text.Word;
import dev.tickweave.sentiment.text.WordFeatures;
import java.util.List;
import java.util.OptionalDouble;

/** Says how good or bad a headline is for the crypto market. Immutable, so any thread may call it. */
public final class HeadlineScorer {
    private final English english;
    private final WordFeatures features;
    private final Weights weights;

    public HeadlineScorer(English english, WordFeatures features, Weights weights) {
        this.english = english;
        this.features = features;
        this.weights = weights;
    }

    /** The scorer that ships in the jar, loaded on first use. */
    public static HeadlineScorer bundled() {
        return Shipped.SCORER;
    }

    /**
     * The score from -1 to 1, to four places; empty for text that has no words or is not English.
     * Only the first {@value Word#MAX_CHARACTERS} characters are read.
     */
    public OptionalDouble score(String headline) {
        List<Word> words = Word.split(headline);
        if (!english.recognises(words)) {
            return OptionalDouble.empty();
        }
        double score = weights.score(features.of(words), Tone.THRESHOLD);
        return OptionalDouble.of(Math.round(score * 10_000) / 10_000.0);
    }

    private static final class Shipped {
        static final HeadlineScorer SCORER = new HeadlineScorer(
                new English(Bundled.lines("english-stems.txt")),
                new WordFeatures(),
                Weights.parse(Bundled.lines("weights.txt")));
    }
}
