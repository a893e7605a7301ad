package dev.tickweave.forecast.training;

import dev.tickweave.forecast.inputs.Realized;
import dev.tickweave.forecast.scoring.Qlike;

/** An hour, and what followed it. */
record Example(Moment moment, Realized outcome) {
    double lossOf(double forecast) {
        return Qlike.of(outcome.variance(), forecast);
    }
}
