package dev.tickweave.rules.candles;

import dev.tickweave.core.binary.BinaryReader;
import dev.tickweave.core.binary.BinaryWriter;

/** What is remembered of a minute that had ticks. For quotes, the ids are times and the volume is zero. */
public record Minute(long startMicros, long firstId, long lastId, double close, double volume) {
    static Minute of(Candle candle) {
        Bar bar = candle.bar;
        return new Minute(candle.startMicros, bar.first, bar.last, bar.close.doubleValue(), bar.volume.doubleValue());
    }

    public static Minute readFrom(BinaryReader in) {
        return new Minute(in.signed(), in.signed(), in.signed(), in.real(), in.real());
    }

    public void writeTo(BinaryWriter out) {
        out.signed(startMicros).signed(firstId).signed(lastId).real(close).real(volume);
    }
}
