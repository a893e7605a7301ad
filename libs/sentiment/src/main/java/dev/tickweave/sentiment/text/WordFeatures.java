package dev.tickweave.sentiment.text;

import dev.tickweave.sentiment.text.Lexicon.Role;
import dev.tickweave.sentiment.text.Lexicon.Term;
import dev.tickweave.sentiment.text.Reading.Signal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Describes a headline as named numbers: its words and word pairs, and what the word list reads in
 * it. Training and scoring share this class, so a change here needs a new model. Immutable.
 */
public final class WordFeatures {
    // Under one penalty on all weights, a smaller value makes the trainer lean less on that kind.
    private static final double WORD = 0.6;
    private static final double CUE = 0.5;
    private static final double PAIR = 0.35;
    private static final double USUAL_LENGTH = 8;

    private final Lexicon lexicon = new Lexicon(Bundled.lines("lexicon.txt"));

    public Map<String, Double> of(List<Word> words) {
        Map<String, Double> features = new LinkedHashMap<>();
        double good = 0;
        double bad = 0;
        int lead = 0;
        for (Clause clause : Clause.split(words)) {
            List<Term> terms = lexicon.find(clause.words());
            Reading reading = new Reading(clause.words(), terms);
            addWords(features, clause, reading);
            addCues(features, clause, terms);
            int first = Integer.MAX_VALUE;
            boolean leads = lead == 0 && clause.weight() == 1;
            for (Signal signal : reading.signals()) {
                String sign = signal.polarity() > 0 ? "good" : "bad";
                add(features, sign + ":" + (signal.negated() ? "negated" : signal.topic()), clause.weight());
                good += signal.polarity() > 0 ? clause.weight() : 0;
                bad += signal.polarity() < 0 ? clause.weight() : 0;
                if (leads && signal.position() < first) {
                    first = signal.position();
                    lead = signal.polarity();
                }
            }
        }
        add(features, "all:good", Math.sqrt(good));
        add(features, "all:bad", Math.sqrt(bad));
        add(features, "all:mixed", Math.min(1, Math.min(good, bad)));
        add(features, "lead:" + lead, 1);
        if (!words.isEmpty()) {
            add(features, "first:" + words.get(0).stem(), PAIR);
        }
        // A long headline holds more stray words, so each says less about the whole.
        double dilution = Math.sqrt(USUAL_LENGTH / Math.max(USUAL_LENGTH, words.size()));
        features.replaceAll((name, value) -> value * dilution);
        features.put("bias", 1.0);
        return features;
    }

    private static void addWords(Map<String, Double> features, Clause clause, Reading reading) {
        List<Word> words = clause.words();
        for (int i = 0; i < words.size(); i++) {
            String stem = words.get(i).stem();
            add(features, (reading.isReversed(i) ? "reversed:" : "word:") + stem, WORD * clause.weight());
            if (i > 0) {
                add(features, "pair:" + words.get(i - 1).stem() + " " + stem, PAIR * clause.weight());
            }
        }
    }

    private static void addCues(Map<String, Double> features, Clause clause, List<Term> terms) {
        for (Term term : terms) {
            if (term.is(Role.CUE)) {
                add(features, "cue:" + term.topic(Role.CUE), CUE * clause.weight());
            }
        }
    }

    /** Saying a thing twice does not make it count twice. */
    private static void add(Map<String, Double> features, String name, double value) {
        if (value > 0) {
            features.merge(name, value, Math::max);
        }
    }
}
