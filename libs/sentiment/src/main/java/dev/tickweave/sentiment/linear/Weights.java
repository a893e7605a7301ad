package dev.tickweave.sentiment.linear;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * A three-class logistic regression, and the two margins at which its verdict stops being neutral.
 *
 * @param negativeCut the margin, below zero, at which a headline turns negative
 * @param positiveCut the margin, above zero, at which it turns positive
 */
public record Weights(Map<String, Pull> pulls, double negativeCut, double positiveCut) {
    /** What one unit of a feature adds to the log odds of each class against neutral. */
    public record Pull(double positive, double negative) {}

    public Weights {
        if (!(-1 < negativeCut && negativeCut < 0 && 0 < positiveCut && positiveCut < 1)) {
            throw new IllegalArgumentException(
                    "cuts must lie in (-1, 0) and (0, 1), not at " + negativeCut + " and " + positiveCut);
        }
        pulls = Map.copyOf(pulls);
    }

    /** The chance that the headline is positive, less the chance that it is negative. */
    public double margin(Map<String, Double> features) {
        double positive = 0;
        double negative = 0;
        for (Map.Entry<String, Double> feature : features.entrySet()) {
            Pull pull = pulls.get(feature.getKey());
            if (pull != null) {
                positive += pull.positive() * feature.getValue();
                negative += pull.negative() * feature.getValue();
            }
        }
        // StrictMath gives the same bits on every JVM and in a native binary.
        double top = Math.max(0, Math.max(positive, negative));
        double up = StrictMath.exp(positive - top);
        double down = StrictMath.exp(negative - top);
        return (up - down) / (up + down + StrictMath.exp(-top));
    }

    /** The margin, stretched so that the cuts fall on {@code ±threshold} and -1, 0 and 1 stay put. */
    public double score(Map<String, Double> features, double threshold) {
        double margin = margin(features);
        double size = Math.abs(margin);
        double cut = margin < 0 ? -negativeCut : positiveCut;
        double stretched = size < cut ? threshold * size / cut : threshold + (1 - threshold) * (size - cut) / (1 - cut);
        return Math.copySign(stretched, margin);
    }

    /** Reads what {@link #lines} wrote. */
    public static Weights parse(List<String> lines) {
        Map<String, Pull> pulls = new HashMap<>();
        for (String line : lines.subList(1, lines.size())) {
            String[] cells = line.split("\t", -1);
            pulls.put(cells[0], new Pull(Double.parseDouble(cells[1]), Double.parseDouble(cells[2])));
        }
        String[] cuts = lines.get(0).split("\t", -1);
        return new Weights(pulls, Double.parseDouble(cuts[1]), Double.parseDouble(cuts[2]));
    }

    /** The cuts, then a feature a line in alphabetical order, all tab-separated. */
    public List<String> lines() {
        List<String> lines = new ArrayList<>();
        lines.add("cuts\t" + negativeCut + "\t" + positiveCut);
        new TreeMap<>(pulls).forEach((name, pull) -> lines.add(name + "\t" + pull.positive() + "\t" + pull.negative()));
        return lines;
    }
}
