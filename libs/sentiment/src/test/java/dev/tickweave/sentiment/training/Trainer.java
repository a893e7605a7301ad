package dev.tickweave.sentiment.training;

import dev.tickweave.sentiment.Tone;
import dev.tickweave.sentiment.linear.Weights;
import dev.tickweave.sentiment.text.Word;
import dev.tickweave.sentiment.text.WordFeatures;
import dev.tickweave.sentiment.training.Regression.Example;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Makes the model from the project's own headlines and SEntFiN. It never sees the evaluation set. */
final class Trainer {
    /** The model, and the macro-F1 that cross-validation on the own set gave it. */
    record Trained(Weights weights, double crossValidatedF1) {}

    private static final int FOLDS = 5;

    /** Stock-market headlines teach the language of finance, but must not outvote the crypto ones. */
    private static final double SENTFIN_WEIGHT = 0.25;

    private final List<Headline> headlines;
    private final List<Example> own;
    private final List<Example> sentFin;

    Trainer(List<Headline> own, List<Headline> sentFin) {
        WordFeatures features = new WordFeatures();
        this.headlines = Stream.concat(own.stream(), sentFin.stream()).toList();
        this.own = own.stream()
                .map(headline -> new Example(features.of(Word.split(headline.text())), headline.tone(), 1))
                .toList();
        this.sentFin = sentFin.stream()
                .map(headline -> new Example(
                        withOwnCopies(features.of(Word.split(headline.text()))), headline.tone(), SENTFIN_WEIGHT))
                .toList();
    }

    Trained train() {
        double[] margins = heldOutMargins();
        double bestF1 = -1;
        double negativeCut = 0;
        double positiveCut = 0;
        for (int low = 1; low < 20; low++) {
            for (int high = 1; high < 20; high++) {
                double f1 = macroF1(margins, -low / 20.0, high / 20.0);
                if (f1 > bestF1) {
                    bestF1 = f1;
                    negativeCut = -low / 20.0;
                    positiveCut = high / 20.0;
                }
            }
        }
        return new Trained(new Weights(fit(own), negativeCut, positiveCut), bestF1);
    }

    /** The stems of the words that the training sets write in lower case, which leaves out names. */
    List<String> englishStems() {
        return headlines.stream()
                .flatMap(headline -> Word.split(headline.text()).stream())
                .filter(word -> word.isAlphabetic() && word.startsInLowerCase())
                .map(Word::stem)
                .distinct()
                .sorted()
                .toList();
    }

    private double[] heldOutMargins() {
        double[] margins = new double[own.size()];
        for (int fold = 0; fold < FOLDS; fold++) {
            List<Example> rest = new ArrayList<>();
            for (int i = 0; i < own.size(); i++) {
                if (i % FOLDS != fold) {
                    rest.add(own.get(i));
                }
            }
            Weights weights = new Weights(fit(rest), -Tone.THRESHOLD, Tone.THRESHOLD);
            for (int i = fold; i < own.size(); i += FOLDS) {
                margins[i] = weights.margin(own.get(i).features());
            }
        }
        return margins;
    }

    private Map<String, Weights.Pull> fit(List<Example> crypto) {
        Map<String, Weights.Pull> pulls =
                Regression.fit(Stream.concat(crypto.stream(), sentFin.stream()).toList());
        pulls.keySet().removeIf(name -> name.startsWith("sentfin "));
        return pulls;
    }

    private double macroF1(double[] margins, double negativeCut, double positiveCut) {
        Confusion confusion = new Confusion();
        for (int i = 0; i < margins.length; i++) {
            Tone verdict = margins[i] >= positiveCut
                    ? Tone.POSITIVE
                    : margins[i] <= negativeCut ? Tone.NEGATIVE : Tone.NEUTRAL;
            confusion.add(own.get(i).tone(), verdict);
        }
        return confusion.macroF1();
    }

    /**
     * SEntFiN's labellers call a launch or a deal neutral where crypto readers call it good. A second
     * copy of each word-list feature, seen only in SEntFiN and dropped afterwards, absorbs the difference.
     */
    private static Map<String, Double> withOwnCopies(Map<String, Double> features) {
        Map<String, Double> both = new LinkedHashMap<>(features);
        features.forEach((name, value) -> {
            if (!name.startsWith("pair:") && !name.startsWith("word:")) {
                both.put("sentfin " + name, 2 * value);
            }
        });
        return both;
    }
}
