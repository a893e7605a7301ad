package dev.tickweave.simulator.demo;

import dev.tickweave.core.candle.ReportedCandle;
import dev.tickweave.core.candle.Width;
import dev.tickweave.core.market.Trade;
import dev.tickweave.core.time.Micros;
import dev.tickweave.simulator.Tape;
import java.math.BigDecimal;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Five-minute candles of a tape, from a few of their trades. Months of them take a moment. */
final class SampledCandles {
    private static final int SAMPLES = 4;
    private static final Width WIDTH = Width.M5;

    private SampledCandles() {}

    /** The last of them is the one that holds {@code lastMicros}. */
    static List<ReportedCandle> of(Tape tape, long lastMicros, int days) {
        long count = days * Micros.DAY / WIDTH.micros();
        return LongStream.rangeClosed(1 - count, 0)
                .mapToObj(step -> candle(tape, WIDTH.floor(lastMicros) + step * WIDTH.micros()))
                .toList();
    }

    private static ReportedCandle candle(Tape tape, long startMicros) {
        long first = tape.lastIdAt(startMicros - 1) + 1;
        long last = tape.lastIdAt(startMicros + WIDTH.micros() - 1);
        List<Trade> trades = IntStream.range(0, SAMPLES)
                .mapToObj(sample -> tape.trade(first + (last - first) * sample / (SAMPLES - 1)))
                .toList();
        List<BigDecimal> prices = trades.stream().map(Trade::price).toList();
        BigDecimal sampled = trades.stream().map(Trade::quantity).reduce(BigDecimal.ZERO, BigDecimal::add);
        return new ReportedCandle(
                tape.instrument(),
                WIDTH,
                startMicros,
                prices.get(0),
                Collections.max(prices),
                Collections.min(prices),
                prices.get(SAMPLES - 1),
                sampled.multiply(BigDecimal.valueOf((last - first + 1) / SAMPLES)),
                null,
                null,
                last - first + 1,
                null);
    }
}
