package dev.tickweave.forecast.training;

import dev.tickweave.core.market.Instrument;

/** There are too few whole hours to learn from. */
public final class TooLittleHistoryException extends RuntimeException {
    TooLittleHistoryException(Instrument instrument, int usableHours) {
        super("A model needs " + ModelTrainer.FEWEST_DAYS + " days of candles no wider than 5m, and does better with a"
                + " year. After the first week, which only feeds the inputs, " + instrument.key() + " has "
                + usableHours / 24 + " usable days");
    }
}
