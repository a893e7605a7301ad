package dev.tickweave.simulator;

import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.Origin;
import dev.tickweave.core.market.Side;
import dev.tickweave.core.market.Trade;
import dev.tickweave.core.time.Micros;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.LockSupport;

/**
 * Trades sent by a simulated Binance on a fixed schedule, however fast they are read.
 *
 * @param symbols the instruments, which share the rate equally
 * @param startMicros the time of the first trades
 */
public record Burst(List<String> symbols, int framesPerSecond, Duration length, long startMicros) {
    private static final Duration STEP = Duration.ofMillis(10);

    public long frames() {
        return tradesPerSymbol() * symbols.size();
    }

    /** What the venue must be made with. Each symbol's ids run from 1. */
    public List<Tape> tapes() {
        return symbols.stream()
                .map(symbol -> new Instrument("binance", symbol))
                .map(instrument -> Tape.of(1, tradesPerSymbol(), id -> trade(instrument, id)))
                .toList();
    }

    /** Sends every frame, and says how long that took: longer than planned if this machine could not keep up. */
    public Duration play(SimulatedBinance venue) {
        long startNanos = System.nanoTime();
        long steps = length.dividedBy(STEP);
        for (long step = 1; step <= steps; step++) {
            LockSupport.parkNanos(startNanos + step * STEP.toNanos() - System.nanoTime());
            venue.playUntil(startMicros + Micros.of(length) * step / steps);
        }
        return Duration.ofNanos(System.nanoTime() - startNanos);
    }

    private long tradesPerSymbol() {
        return framesPerSecond * length.toMillis() / 1_000 / symbols.size();
    }

    private Trade trade(Instrument instrument, long id) {
        return new Trade(
                instrument,
                id,
                id,
                BigDecimal.valueOf(6_000_000 + id * 7_919 % 1_000, 2),
                BigDecimal.valueOf(1 + id * 104_729 % 50_000, 5),
                id % 3 == 0 ? Side.SELL : Side.BUY,
                startMicros + (id - 1) * Micros.of(length) / tradesPerSymbol(),
                Origin.LIVE);
    }
}
