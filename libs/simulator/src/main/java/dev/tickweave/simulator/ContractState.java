package dev.tickweave.simulator;

import static java.util.Objects.requireNonNull;

import dev.tickweave.core.market.Trade;
import dev.tickweave.core.signal.DerivativeValues;
import dev.tickweave.core.signal.Liquidation;
import dev.tickweave.core.signal.Signal;
import dev.tickweave.core.time.Micros;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** A made-up perpetual at the time of one of its trades. Each value is a function of that trade, so every run agrees. */
record ContractState(Trade trade) {
    static final long FUNDING_EVERY = 8 * Micros.HOUR;

    private static final int TRADES_PER_LIQUIDATION = 97;

    /** The rate that is settled at this time: 0.01%, a little more or less. */
    static String rateAt(long fundingMicros) {
        return BigDecimal.valueOf(80 + fundingMicros / FUNDING_EVERY % 5 * 10, 6)
                .toPlainString();
    }

    /** The times of the latest settlements before this one, newest first. */
    static LongStream settlementsBefore(long timeMicros) {
        return LongStream.iterate(Micros.floor(timeMicros - 1, FUNDING_EVERY), time -> time - FUNDING_EVERY)
                .limit(6);
    }

    long millis() {
        return trade.timeMicros() / Micros.MILLI;
    }

    String markPrice() {
        return trade.price().toPlainString();
    }

    String indexPrice() {
        return trade.price()
                .multiply(new BigDecimal("0.9998"))
                .setScale(2, RoundingMode.HALF_EVEN)
                .toPlainString();
    }

    long nextFundingMicros() {
        return Micros.floor(trade.timeMicros(), FUNDING_EVERY) + FUNDING_EVERY;
    }

    String fundingRate() {
        return rateAt(nextFundingMicros());
    }

    /** In the base asset, on one side. */
    BigDecimal openInterest() {
        return BigDecimal.valueOf(80_000 + trade.timeMicros() / Micros.MINUTE % 500);
    }

    /** The trade's liquidation, if it is one; and its values, if the next trade is of another minute. */
    Stream<Signal.AboutContract> signals(Trade next) {
        long time = millis() * Micros.MILLI;
        List<Signal.AboutContract> signals = new ArrayList<>();
        if (isLiquidation()) {
            Liquidation.PositionSide position = Liquidation.PositionSide.closedBy(requireNonNull(trade.side()));
            signals.add(new Liquidation(trade.instrument(), time, position, trade.price(), trade.quantity(), 0));
        }
        if (next.timeMicros() / Micros.MINUTE != time / Micros.MINUTE) {
            signals.add(new DerivativeValues(
                    trade.instrument(),
                    time,
                    trade.price(),
                    new BigDecimal(indexPrice()),
                    new BigDecimal(fundingRate()),
                    nextFundingMicros(),
                    openInterest()));
        }
        return signals.stream();
    }

    /** Whether the trade is the order that closed a position by force. */
    boolean isLiquidation() {
        return trade.id() % TRADES_PER_LIQUIDATION == 0;
    }
}
