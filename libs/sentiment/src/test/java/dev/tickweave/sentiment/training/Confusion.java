package dev.tickweave.sentiment.training;

import dev.tickweave.sentiment.Tone;
import java.util.EnumMap;
import java.util.Map;

/** Labels counted against verdicts. */
final class Confusion {
    private final Map<Tone, Double> labelled = new EnumMap<>(Tone.class);
    private final Map<Tone, Double> predicted = new EnumMap<>(Tone.class);
    private final Map<Tone, Double> agreed = new EnumMap<>(Tone.class);

    void add(Tone label, Tone verdict) {
        labelled.merge(label, 1.0, Double::sum);
        predicted.merge(verdict, 1.0, Double::sum);
        if (label == verdict) {
            agreed.merge(label, 1.0, Double::sum);
        }
    }

    double f1(Tone tone) {
        double mentions = labelled.getOrDefault(tone, 0.0) + predicted.getOrDefault(tone, 0.0);
        return mentions == 0 ? 0 : 2 * agreed.getOrDefault(tone, 0.0) / mentions;
    }

    double macroF1() {
        return (f1(Tone.POSITIVE) + f1(Tone.NEUTRAL) + f1(Tone.NEGATIVE)) / 3;
    }
}
