package dev.tickweave.forecast.network;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Networks that differ only in their seed, and how their inputs are standardised. Its forecast is their mean. */
public record Ensemble(List<Scale> scales, List<Network> networks) {
    /** Brings an input to a mean of zero and a deviation of one. With a deviation of zero, the input is not used. */
    public record Scale(double mean, double deviation) {
        private static final Scale UNUSED = new Scale(0, 0);
        /** Further out than this, the networks have seen too little to be trusted. */
        private static final double FURTHEST = 5;

        public static Scale of(List<double[]> inputs, int column) {
            double[] known = inputs.stream()
                    .mapToDouble(row -> row[column])
                    .filter(Double::isFinite)
                    .toArray();
            if (Arrays.stream(known).allMatch(value -> value == known[0])) {
                return UNUSED;
            }
            double mean = Arrays.stream(known).sum() / known.length;
            double squares = Arrays.stream(known)
                    .map(value -> (value - mean) * (value - mean))
                    .sum();
            return new Scale(mean, Math.sqrt(squares / known.length));
        }

        public boolean isUsed() {
            return deviation > 0;
        }

        /** An unknown input counts as a usual one. */
        double apply(double input) {
            return isUsed() && Double.isFinite(input)
                    ? Math.max(-FURTHEST, Math.min(FURTHEST, (input - mean) / deviation))
                    : 0;
        }
    }

    /** Trains {@code size} networks, side by side, on the columns that {@code used} accepts. */
    public static Ensemble train(
            List<double[]> inputs, double[] outcomes, IntPredicate used, Network.Decay decay, int size) {
        List<Scale> scales = IntStream.range(0, inputs.get(0).length)
                .mapToObj(column -> used.test(column) ? Scale.of(inputs, column) : Scale.UNUSED)
                .toList();
        double[][] scaled = inputs.stream().map(row -> scale(scales, row)).toArray(double[][]::new);
        return new Ensemble(
                scales,
                IntStream.range(0, size)
                        .parallel()
                        .mapToObj(seed -> Adam.train(scaled, outcomes, decay, seed))
                        .toList());
    }

    public double variance(double[] inputs) {
        double[] scaled = scale(scales, inputs);
        return networks.stream()
                .mapToDouble(network -> network.variance(scaled))
                .average()
                .orElseThrow();
    }

    private static double[] scale(List<Scale> scales, double[] inputs) {
        double[] scaled = new double[inputs.length];
        Arrays.setAll(scaled, column -> scales.get(column).apply(inputs[column]));
        return scaled;
    }
}
