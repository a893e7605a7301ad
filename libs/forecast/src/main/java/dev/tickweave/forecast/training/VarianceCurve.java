package dev.tickweave.forecast.training;

import dev.tickweave.forecast.inputs.Horizon;
import dev.tickweave.forecast.inputs.InputGroup;
import dev.tickweave.forecast.network.Ensemble;
import dev.tickweave.forecast.network.Network;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** A fitted map from an hour's inputs to a variance, right up to a constant factor. */
public sealed interface VarianceCurve {
    double at(Moment moment);

    /** Corsi's heterogeneous autoregression, in logarithms, by least squares. */
    record Har(List<Double> coefficients) implements VarianceCurve {
        static Har fit(Examples examples) {
            DMatrixRMaj inputs = new DMatrixRMaj(examples.list().stream()
                    .map(example -> example.moment().harInputs)
                    .toArray(double[][]::new));
            DMatrixRMaj outcomes = new DMatrixRMaj(
                    examples.each(example -> StrictMath.log(example.outcome().variance())));
            // The pseudo-inverse also serves where two windows always agree.
            DMatrixRMaj inverse = new DMatrixRMaj(inputs.numCols, inputs.numCols);
            CommonOps_DDRM.pinv(CommonOps_DDRM.multTransA(inputs, inputs, null), inverse);
            DMatrixRMaj solution =
                    CommonOps_DDRM.mult(inverse, CommonOps_DDRM.multTransA(inputs, outcomes, null), null);
            return new Har(Arrays.stream(solution.data).boxed().toList());
        }

        @Override
        public double at(Moment moment) {
            return StrictMath.exp(IntStream.range(0, coefficients.size())
                    .mapToDouble(i -> coefficients.get(i) * moment.harInputs[i])
                    .sum());
        }
    }

    record Neural(Horizon horizon, Ensemble ensemble) implements VarianceCurve {
        static Neural fit(Examples examples, Set<InputGroup> groups, int networks) {
            Horizon horizon = examples.horizon();
            List<InputGroup> columns = examples.list().get(0).moment().source.groups();
            // Days overlap, so they teach less than as many hours do, and their layer is held back harder.
            Network.Decay decay = new Network.Decay(horizon == Horizon.HOUR ? 0.02 : 0.05, 0.1);
            return new Neural(
                    horizon,
                    Ensemble.train(
                            examples.list().stream()
                                    .map(example -> example.moment().networkInputs)
                                    .toList(),
                            examples.each(example -> example.outcome().variance()
                                    / example.moment().source.usualVariance(horizon)),
                            column -> groups.contains(columns.get(column)),
                            decay,
                            networks));
        }

        @Override
        public double at(Moment moment) {
            return ensemble.variance(moment.networkInputs) * moment.source.usualVariance(horizon);
        }
    }
}
