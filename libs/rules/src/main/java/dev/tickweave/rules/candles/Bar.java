package dev.tickweave.rules.candles;

import dev.tickweave.core.binary.BinaryReader;
import dev.tickweave.core.binary.BinaryWriter;
import dev.tickweave.core.json.Decimals;
import dev.tickweave.core.market.Side;
import dev.tickweave.core.market.Tick;
import dev.tickweave.core.market.Trade;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.stream.Stream;

/** The exact sums of one window. Open and close follow position: a trade's id, or a quote's time. */
final class Bar {
    long first;
    long last;
    long lastMicros;
    long count;
    BigDecimal open;
    BigDecimal high;
    BigDecimal low;
    BigDecimal close;
    BigDecimal priceSum = BigDecimal.ZERO;
    BigDecimal volume = BigDecimal.ZERO;
    BigDecimal quoteVolume = BigDecimal.ZERO;
    BigDecimal takerBuyVolume = BigDecimal.ZERO;
    /** False once a trade has come with no side, which leaves the taker-buy volume unknown. */
    boolean sided = true;

    /** An empty bar, about to take a first tick at this position and price. */
    Bar(long position, BigDecimal price) {
        first = position;
        last = position;
        open = price;
        high = price;
        low = price;
        close = price;
    }

    void add(Tick tick, long firstPosition, long lastPosition) {
        BigDecimal price = tick.price();
        cover(firstPosition, price, lastPosition, price, tick.timeMicros());
        high = high.max(price);
        low = low.min(price);
        long ticks = 1;
        if (tick instanceof Trade trade) {
            ticks = trade.count();
            volume = volume.add(trade.quantity());
            quoteVolume = quoteVolume.add(price.multiply(trade.quantity()));
            sided &= trade.side() != null;
            if (trade.side() == Side.BUY) {
                takerBuyVolume = takerBuyVolume.add(trade.quantity());
            }
        }
        count += ticks;
        priceSum = priceSum.add(ticks == 1 ? price : price.multiply(BigDecimal.valueOf(ticks)));
    }

    void add(Bar other) {
        cover(other.first, other.open, other.last, other.close, other.lastMicros);
        high = high.max(other.high);
        low = low.min(other.low);
        count += other.count;
        priceSum = priceSum.add(other.priceSum);
        volume = volume.add(other.volume);
        quoteVolume = quoteVolume.add(other.quoteVolume);
        takerBuyVolume = takerBuyVolume.add(other.takerBuyVolume);
        sided &= other.sided;
    }

    BigDecimal vwap() {
        return quotient(quoteVolume, volume);
    }

    BigDecimal averagePrice() {
        return quotient(priceSum, BigDecimal.valueOf(count));
    }

    void writeTo(BinaryWriter out) {
        out.signed(first)
                .decimal(open)
                .signed(last)
                .signed(lastMicros)
                .unsigned(count)
                .bool(sided);
        Stream.of(high, low, close, priceSum, volume, quoteVolume, takerBuyVolume)
                .forEach(out::decimal);
    }

    static Bar readFrom(BinaryReader in) {
        Bar bar = new Bar(in.signed(), in.decimal());
        bar.last = in.signed();
        bar.lastMicros = in.signed();
        bar.count = in.unsigned();
        bar.sided = in.bool();
        bar.high = in.decimal();
        bar.low = in.decimal();
        bar.close = in.decimal();
        bar.priceSum = in.decimal();
        bar.volume = in.decimal();
        bar.quoteVolume = in.decimal();
        bar.takerBuyVolume = in.decimal();
        return bar;
    }

    private void cover(long from, BigDecimal fromPrice, long to, BigDecimal toPrice, long toMicros) {
        if (from < first) {
            first = from;
            open = fromPrice;
        }
        if (to >= last) {
            last = to;
            close = toPrice;
            lastMicros = toMicros;
        }
    }

    private static BigDecimal quotient(BigDecimal dividend, BigDecimal divisor) {
        return dividend.divide(divisor, Decimals.SCALE, RoundingMode.HALF_EVEN).stripTrailingZeros();
    }
}
