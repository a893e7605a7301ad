package dev.tickweave.forecast.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;

class NetworkTest {
    private static final int INPUTS = 4;
    private static final int ROWS = 9;
    private static final double LINEAR_DECAY = 0.1;
    private static final double LAYER_DECAY = 0.03;

    @Test
    void gradientEqualsFiniteDifferences() {
        Random random = new Random(7);
        double[] weights = Network.untrained(INPUTS, 1, random).weights();
        Arrays.setAll(weights, unused -> random.nextGaussian() / 4);
        double[] inputs = random.doubles((long) ROWS * INPUTS, -2, 2).toArray();
        double[] outcomes = random.doubles(ROWS, 0.2, 2).toArray();
        outcomes[0] = 500;

        double[] gradient = Network.of(INPUTS, weights)
                .gradient(
                        DMatrixRMaj.wrap(ROWS, INPUTS, inputs), outcomes, new Network.Decay(LAYER_DECAY, LINEAR_DECAY))
                .weights();

        double step = 1e-6;
        for (int i = 0; i < weights.length; i++) {
            double[] above = weights.clone();
            double[] below = weights.clone();
            above[i] += step;
            below[i] -= step;
            double slope = (objective(above, inputs, outcomes) - objective(below, inputs, outcomes)) / (2 * step);
            assertThat(gradient[i]).as("weight " + i).isCloseTo(slope, within(1e-7));
        }
    }

    /** QLIKE, continued as a straight line in the logarithm past the greatest surprise, plus the decay's penalty. */
    private static double objective(double[] weights, double[] inputs, double[] outcomes) {
        Network network = Network.of(INPUTS, weights);
        double loss = 0;
        for (int row = 0; row < ROWS; row++) {
            double ratio =
                    outcomes[row] / network.variance(Arrays.copyOfRange(inputs, row * INPUTS, (row + 1) * INPUTS));
            double capped = Math.min(ratio, Network.GREATEST_SURPRISE);
            loss += (capped * (1 + Math.log(ratio / capped)) - Math.log(ratio) - 1) / ROWS;
        }
        return loss
                + LAYER_DECAY / 2 * (squares(network.toUnits) + squares(network.fromUnits))
                + LINEAR_DECAY / 2 * squares(network.linear);
    }

    private static double squares(DMatrixRMaj part) {
        return Arrays.stream(part.data).map(weight -> weight * weight).sum();
    }
}
