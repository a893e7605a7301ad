package dev.tickweave.forecast.training;

import dev.tickweave.forecast.inputs.InputGroup;
import dev.tickweave.forecast.scoring.LossGain;
import java.util.List;

/**
 * How a twin of the model did on the last hours before its end, which the twin had not seen.
 *
 * @param coverage the share of returns inside the 90% band
 * @param contributions of each group that had any data, apart from past volatility itself
 */
public record Validation(
        long fromMicros, int hours, double loss, double harLoss, double coverage, List<Contribution> contributions) {
    /** What a group of inputs takes off the loss, against a network trained without it. */
    public record Contribution(InputGroup group, LossGain gain) {
        public boolean isUsed() {
            return !group.isOptional() || gain.isReal();
        }
    }
}
