package dev.tickweave.forecast.inputs;

/** Why an hour gets no forecast. */
public enum InputFault {
    STALE("the candles up to that hour are not stored"),
    TOO_EARLY("there is less than a week of candles before it"),
    HOLE_IN_THE_HOUR("a candle of the hour before it is missing or incomplete"),
    HOLES_BEFORE("over a tenth of the candles of the day or week before it are missing or incomplete");

    private final String reason;

    InputFault(String reason) {
        this.reason = reason;
    }

    public String reason() {
        return reason;
    }
}
