package dev.tickweave.rules.alerts.custom;

import dev.tickweave.core.binary.BinaryReader;
import dev.tickweave.core.binary.BinaryWriter;

/** The extremes and the volume of the ticks from {@code startMicros} on. Of equal extremes, the latest stands. */
final class PriceSpan {
    final long startMicros;
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    long lowMicros;
    long highMicros;
    double volume;
    double close;

    PriceSpan(long startMicros) {
        this.startMicros = startMicros;
    }

    void add(long timeMicros, double price, double quantity) {
        addPrice(timeMicros, price);
        volume += quantity;
        close = price;
    }

    /** Takes a later span. Of one that straddles this one's start, it takes only the extremes that lie after it. */
    void add(PriceSpan other) {
        if (other.lowMicros >= startMicros) {
            addPrice(other.lowMicros, other.low);
        }
        if (other.highMicros >= startMicros) {
            addPrice(other.highMicros, other.high);
        }
        if (other.startMicros >= startMicros) {
            volume += other.volume;
        }
    }

    void writeTo(BinaryWriter out) {
        out.signed(startMicros).real(low).real(high).real(volume).real(close);
        out.signed(lowMicros - startMicros).signed(highMicros - startMicros);
    }

    static PriceSpan readFrom(BinaryReader in) {
        PriceSpan span = new PriceSpan(in.signed());
        span.low = in.real();
        span.high = in.real();
        span.volume = in.real();
        span.close = in.real();
        span.lowMicros = span.startMicros + in.signed();
        span.highMicros = span.startMicros + in.signed();
        return span;
    }

    private void addPrice(long timeMicros, double price) {
        if (price <= low) {
            low = price;
            lowMicros = timeMicros;
        }
        if (price >= high) {
            high = price;
            highMicros = timeMicros;
        }
    }
}
