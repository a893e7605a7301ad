package dev.tickweave.sentiment.training;

import dev.tickweave.sentiment.Tone;
import dev.tickweave.sentiment.linear.Weights.Pull;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Fits a three-class logistic regression with an L2 penalty, by Adam on the whole batch. Nothing is
 * random, so the same examples give the same weights.
 */
final class Regression {
    /** What to learn from, and how much it counts. */
    record Example(Map<String, Double> features, Tone tone, double weight) {}

    private static final int STEPS = 120;
    private static final double STEP_SIZE = 0.12;
    private static final double PENALTY = 1.0;
    private static final int FEWEST_SIGHTINGS = 2;
    private static final double SMALLEST_WEIGHT = 0.02;
    private static final int CLASSES = Tone.values().length;

    private final List<Example> examples;
    private final Map<String, Integer> columns = new HashMap<>();
    private final List<SparseExample> rows = new ArrayList<>();
    private final double[] weights;

    private Regression(List<Example> examples) {
        this.examples = examples;
        Map<String, Integer> sightings = new TreeMap<>();
        examples.forEach(
                example -> example.features().keySet().forEach(name -> sightings.merge(name, 1, Integer::sum)));
        sightings.forEach((name, count) -> {
            if (count >= FEWEST_SIGHTINGS) {
                columns.put(name, columns.size() * CLASSES);
            }
        });
        examples.forEach(example -> rows.add(new SparseExample(example.features(), columns)));
        weights = new double[columns.size() * CLASSES];
    }

    static Map<String, Pull> fit(List<Example> examples) {
        Regression regression = new Regression(examples);
        regression.descend();
        return regression.pulls();
    }

    private void descend() {
        double[] mean = new double[weights.length];
        double[] square = new double[weights.length];
        for (int step = 1; step <= STEPS; step++) {
            double[] gradient = gradient();
            double unbias = Math.sqrt(1 - StrictMath.pow(0.99, step)) / (1 - StrictMath.pow(0.8, step));
            double size = STEP_SIZE * unbias * (1 - (step - 1.0) / STEPS);
            for (int i = 0; i < weights.length; i++) {
                mean[i] = 0.8 * mean[i] + 0.2 * gradient[i];
                square[i] = 0.99 * square[i] + 0.01 * gradient[i] * gradient[i];
                weights[i] -= size * mean[i] / (Math.sqrt(square[i]) + 1e-8);
            }
        }
    }

    private double[] gradient() {
        double[] gradient = new double[weights.length];
        for (int i = 0; i < weights.length; i++) {
            gradient[i] = PENALTY * weights[i];
        }
        for (int i = 0; i < rows.size(); i++) {
            SparseExample row = rows.get(i);
            Example example = examples.get(i);
            double[] chances = chances(row);
            for (Tone tone : Tone.values()) {
                int offset = offset(tone);
                double error = example.weight() * (chances[offset] - (tone == example.tone() ? 1 : 0));
                for (int j = 0; j < row.columns.length; j++) {
                    gradient[row.columns[j] + offset] += error * row.values[j];
                }
            }
        }
        return gradient;
    }

    private double[] chances(SparseExample row) {
        double[] odds = new double[CLASSES];
        double total = 0;
        for (int offset = 0; offset < CLASSES; offset++) {
            double sum = 0;
            for (int j = 0; j < row.columns.length; j++) {
                sum += weights[row.columns[j] + offset] * row.values[j];
            }
            odds[offset] = StrictMath.exp(sum);
            total += odds[offset];
        }
        for (int offset = 0; offset < CLASSES; offset++) {
            odds[offset] /= total;
        }
        return odds;
    }

    private Map<String, Pull> pulls() {
        Map<String, Pull> pulls = new HashMap<>();
        columns.forEach((name, column) -> {
            double neutral = weights[column + offset(Tone.NEUTRAL)];
            double positive = weights[column + offset(Tone.POSITIVE)] - neutral;
            double negative = weights[column + offset(Tone.NEGATIVE)] - neutral;
            if (Math.max(Math.abs(positive), Math.abs(negative)) >= SMALLEST_WEIGHT) {
                pulls.put(name, new Pull(Math.round(positive * 100) / 100.0, Math.round(negative * 100) / 100.0));
            }
        });
        return pulls;
    }

    private static int offset(Tone tone) {
        return switch (tone) {
            case POSITIVE -> 0;
            case NEUTRAL -> 1;
            case NEGATIVE -> 2;
        };
    }

    /** An example's features as arrays, which the inner loops need for speed. */
    private static final class SparseExample {
        final int[] columns;
        final double[] values;

        SparseExample(Map<String, Double> features, Map<String, Integer> columnOf) {
            List<String> kept =
                    features.keySet().stream().filter(columnOf::containsKey).toList();
            columns = kept.stream()
                    .mapToInt(name -> columnOf.getOrDefault(name, 0))
                    .toArray();
            values = kept.stream()
                    .mapToDouble(name -> features.getOrDefault(name, 0.0))
                    .toArray();
        }
    }
}
