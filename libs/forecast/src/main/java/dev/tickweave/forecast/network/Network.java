package dev.tickweave.forecast.network;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * One hidden layer beside a linear path, from standardised inputs to the logarithm of a variance. The linear path
 * carries most of the forecast, and the layer learns what that cannot.
 */
public final class Network {
    private static final int UNITS = 16;

    /** How hard each part is pulled towards zero. */
    public record Decay(double layer, double linear) {}

    /**
     * An outcome of more than this many times the forecast counts as this many. Otherwise a few crashes, which nothing
     * foretold, would decide the weights.
     */
    static final double GREATEST_SURPRISE = 6;

    final DMatrixRMaj toUnits;
    final DMatrixRMaj unitBiases = new DMatrixRMaj(1, UNITS);
    final DMatrixRMaj fromUnits = new DMatrixRMaj(UNITS, 1);
    final DMatrixRMaj linear;
    final DMatrixRMaj bias = new DMatrixRMaj(1, 1);

    private Network(int inputs) {
        toUnits = new DMatrixRMaj(inputs, UNITS);
        linear = new DMatrixRMaj(inputs, 1);
    }

    /** A network that forecasts {@code variance} whatever it sees, ready to learn. */
    static Network untrained(int inputs, double variance, Random random) {
        Network network = new Network(inputs);
        Arrays.setAll(network.toUnits.data, unused -> random.nextGaussian() / Math.sqrt(inputs));
        network.bias.set(0, StrictMath.log(variance));
        return network;
    }

    /** The reverse of {@link #weights}. */
    public static Network of(int inputs, double[] weights) {
        Network network = new Network(inputs);
        if (weights.length != network.weights().length) {
            throw new IllegalArgumentException(weights.length + " weights do not fit " + inputs + " inputs");
        }
        int next = 0;
        for (DMatrixRMaj part : network.parts()) {
            System.arraycopy(weights, next, part.data, 0, part.data.length);
            next += part.data.length;
        }
        return network;
    }

    public double[] weights() {
        return parts().stream()
                .flatMapToDouble(part -> Arrays.stream(part.data))
                .toArray();
    }

    double variance(double[] inputs) {
        DMatrixRMaj row = DMatrixRMaj.wrap(1, inputs.length, inputs);
        return StrictMath.exp(logVariances(row, activations(row)).get(0));
    }

    /** The gradient of a batch's mean QLIKE plus the decay's penalty, in the shape of a network. */
    Network gradient(DMatrixRMaj inputs, double[] outcomes, Decay decay) {
        DMatrixRMaj units = activations(inputs);
        DMatrixRMaj errors = logVariances(inputs, units);
        for (int row = 0; row < outcomes.length; row++) {
            double surprise = outcomes[row] * StrictMath.exp(-errors.get(row));
            errors.set(row, (1 - Math.min(surprise, GREATEST_SURPRISE)) / outcomes.length);
        }
        DMatrixRMaj unitErrors = CommonOps_DDRM.multTransB(errors, fromUnits, null);
        for (int i = 0; i < units.data.length; i++) {
            double rest = 1 - units.data[i] * units.data[i];
            unitErrors.data[i] *= rest * Math.sqrt(rest);
        }

        Network gradient = new Network(inputs.numCols);
        CommonOps_DDRM.multTransA(inputs, unitErrors, gradient.toUnits);
        CommonOps_DDRM.sumCols(unitErrors, gradient.unitBiases);
        CommonOps_DDRM.multTransA(units, errors, gradient.fromUnits);
        CommonOps_DDRM.multTransA(inputs, errors, gradient.linear);
        gradient.bias.set(0, CommonOps_DDRM.elementSum(errors));
        CommonOps_DDRM.addEquals(gradient.toUnits, decay.layer(), toUnits);
        CommonOps_DDRM.addEquals(gradient.fromUnits, decay.layer(), fromUnits);
        CommonOps_DDRM.addEquals(gradient.linear, decay.linear(), linear);
        return gradient;
    }

    List<DMatrixRMaj> parts() {
        return List.of(toUnits, unitBiases, fromUnits, linear, bias);
    }

    /** Shaped like tanh, but from operations that give the same bits on every machine, and sooner. */
    private DMatrixRMaj activations(DMatrixRMaj inputs) {
        DMatrixRMaj units = CommonOps_DDRM.mult(inputs, toUnits, null);
        for (int i = 0; i < units.data.length; i++) {
            double sum = units.data[i] + unitBiases.data[i % UNITS];
            units.data[i] = sum / Math.sqrt(1 + sum * sum);
        }
        return units;
    }

    private DMatrixRMaj logVariances(DMatrixRMaj inputs, DMatrixRMaj units) {
        DMatrixRMaj sums = CommonOps_DDRM.mult(units, fromUnits, null);
        CommonOps_DDRM.multAdd(inputs, linear, sums);
        CommonOps_DDRM.add(sums, bias.get(0));
        return sums;
    }
}
