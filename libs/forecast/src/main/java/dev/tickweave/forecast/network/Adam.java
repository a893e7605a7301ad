package dev.tickweave.forecast.network;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/** Trains one network by Adam, on shuffled batches, with a rate that falls to nothing. The seed decides the result. */
final class Adam {
    private static final int BATCH = 128;
    private static final int EPOCHS = 15;
    private static final int FEWEST_STEPS = 200;
    private static final double RATE = 0.005;
    private static final double MEAN_MEMORY = 0.9;
    private static final double SQUARE_MEMORY = 0.999;
    private static final double EPSILON = 1e-8;

    private final Network network;
    private final double[] means;
    private final double[] squares;

    private Adam(Network network) {
        this.network = network;
        this.means = new double[network.weights().length];
        this.squares = new double[means.length];
    }

    static Network train(double[][] inputs, double[] outcomes, Network.Decay decay, long seed) {
        Random random = new Random(seed);
        int width = inputs[0].length;
        Adam adam = new Adam(
                Network.untrained(width, Arrays.stream(outcomes).average().orElseThrow(), random));
        List<Integer> order =
                IntStream.range(0, inputs.length).boxed().collect(Collectors.toCollection(ArrayList::new));
        DMatrixRMaj batch = new DMatrixRMaj(BATCH, width);
        double[] batchOutcomes = new double[BATCH];
        int steps = Math.max(FEWEST_STEPS, EPOCHS * inputs.length / BATCH);
        int next = 0;
        for (int step = 1; step <= steps; step++) {
            for (int row = 0; row < BATCH; row++) {
                if (next == 0) {
                    Collections.shuffle(order, random);
                }
                int example = order.get(next);
                System.arraycopy(inputs[example], 0, batch.data, row * width, width);
                batchOutcomes[row] = outcomes[example];
                next = (next + 1) % inputs.length;
            }
            double unbiasing =
                    Math.sqrt(1 - StrictMath.pow(SQUARE_MEMORY, step)) / (1 - StrictMath.pow(MEAN_MEMORY, step));
            adam.descend(
                    adam.network.gradient(batch, batchOutcomes, decay), RATE * unbiasing * (1 - step / (double) steps));
        }
        return adam.network;
    }

    private void descend(Network gradient, double rate) {
        int weight = 0;
        for (int part = 0; part < network.parts().size(); part++) {
            double[] values = network.parts().get(part).data;
            double[] slopes = gradient.parts().get(part).data;
            for (int i = 0; i < values.length; i++, weight++) {
                means[weight] += (1 - MEAN_MEMORY) * (slopes[i] - means[weight]);
                squares[weight] += (1 - SQUARE_MEMORY) * (slopes[i] * slopes[i] - squares[weight]);
                values[i] -= rate * means[weight] / (Math.sqrt(squares[weight]) + EPSILON);
            }
        }
    }
}
