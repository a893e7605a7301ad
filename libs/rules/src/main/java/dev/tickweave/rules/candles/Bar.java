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

/** The exact sums of one window. Open and close follow position: a trade's id, or else its time and then its arrival. */
final class Bar {
    private static final int SIDED = 1;
    private static final int HAS_UNPRICED_EDGE = 2;

    long first;
    long last;

    /** The positions of the open and the close. Prints that set no price may lie outside them. */
    private long firstPriced = Long.MAX_VALUE;

    private long lastPriced = Long.MIN_VALUE;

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
        first = Math.min(first, firstPosition);
        last = Math.max(last, lastPosition);
        if (!(tick instanceof Trade print) || print.priced()) {
            spread(price, price);
            cover(firstPosition, price, lastPosition, price, tick.timeMicros());
        } else if (print.isVoid()) {
            return;
        }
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
        first = Math.min(first, other.first);
        last = Math.max(last, other.last);
        if (other.hasPrice()) {
            spread(other.low, other.high);
            cover(other.firstPriced, other.open, other.lastPriced, other.close, other.lastMicros);
        }
        count += other.count;
        priceSum = priceSum.add(other.priceSum);
        volume = volume.add(other.volume);
        quoteVolume = quoteVolume.add(other.quoteVolume);
        takerBuyVolume = takerBuyVolume.add(other.takerBuyVolume);
        sided &= other.sided;
    }

    /** False while it holds only prints that set no price. */
    boolean hasPrice() {
        return firstPriced <= lastPriced;
    }

    BigDecimal vwap() {
        return quotient(quoteVolume, volume);
    }

    BigDecimal averagePrice() {
        return quotient(priceSum, BigDecimal.valueOf(count));
    }

    void writeTo(BinaryWriter out) {
        boolean unpricedEdge = firstPriced != first || lastPriced != last;
        out.signed(first)
                .decimal(open)
                .signed(last)
                .signed(lastMicros)
                .unsigned(count)
                .unsigned((sided ? SIDED : 0) | (unpricedEdge ? HAS_UNPRICED_EDGE : 0));
        if (unpricedEdge) {
            out.signed(firstPriced).signed(lastPriced);
        }
        Stream.of(high, low, close, priceSum, volume, quoteVolume, takerBuyVolume)
                .forEach(out::decimal);
    }

    static Bar readFrom(BinaryReader in) {
        Bar bar = new Bar(in.signed(), in.decimal());
        bar.last = in.signed();
        bar.lastMicros = in.signed();
        bar.count = in.unsigned();
        int flags = in.count();
        bar.sided = (flags & SIDED) != 0;
        bar.firstPriced = (flags & HAS_UNPRICED_EDGE) == 0 ? bar.first : in.signed();
        bar.lastPriced = (flags & HAS_UNPRICED_EDGE) == 0 ? bar.last : in.signed();
        bar.high = in.decimal();
        bar.low = in.decimal();
        bar.close = in.decimal();
        bar.priceSum = in.decimal();
        bar.volume = in.decimal();
        bar.quoteVolume = in.decimal();
        bar.takerBuyVolume = in.decimal();
        return bar;
    }

    private void spread(BigDecimal lowest, BigDecimal highest) {
        low = hasPrice() ? low.min(lowest) : lowest;
        high = hasPrice() ? high.max(highest) : highest;
    }

    private void cover(long from, BigDecimal fromPrice, long to, BigDecimal toPrice, long toMicros) {
        if (from < firstPriced) {
            firstPriced = from;
            open = fromPrice;
        }
        if (to >= lastPriced) {
            lastPriced = to;
            close = toPrice;
            lastMicros = toMicros;
        }
    }

    private static BigDecimal quotient(BigDecimal dividend, BigDecimal divisor) {
        return dividend.divide(divisor, Decimals.SCALE, RoundingMode.HALF_EVEN).stripTrailingZeros();
    }
}
