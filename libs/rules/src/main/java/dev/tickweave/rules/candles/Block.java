package dev.tickweave.rules.candles;

import dev.tickweave.core.binary.BinaryReader;
import dev.tickweave.core.binary.BinaryWriter;
import dev.tickweave.core.candle.CandleStatus;
import dev.tickweave.core.market.Origin;
import dev.tickweave.core.market.Tick;
import dev.tickweave.core.time.Micros;
import dev.tickweave.rules.gaps.Patience;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A five-minute candle and the one-minute candles in it. A tick updates only its minute; the rest is summed later. */
final class Block {
    static final long WIDTH = 5 * Micros.MINUTE;

    /** A pause in old data that is being sent by hand must not close its windows as readily as a hole is declared. */
    private static final long LEAST_PATIENCE = 5 * Micros.SECOND;

    final long startMicros;
    final Candle whole;
    /** Fingerprints of the quotes taken, which have no ids to tell repeats by. */
    final Set<Long> quotes = new HashSet<>();

    private final @Nullable Candle[] minutes = new Candle[5];
    private Origin lastOrigin = Origin.LIVE;
    private boolean summed = true;

    Block(Tick first, long position) {
        this(new Candle(Micros.floor(first.timeMicros(), WIDTH), WIDTH, new Bar(position, first.price())));
    }

    private Block(Candle whole) {
        this.startMicros = whole.startMicros;
        this.whole = whole;
    }

    void add(Tick tick, long firstPosition, long lastPosition, long nowMicros) {
        int index = indexOf(tick.timeMicros());
        Candle minute = minutes[index];
        if (minute == null) {
            minute = new Candle(
                    startMicros + index * Micros.MINUTE, Micros.MINUTE, new Bar(firstPosition, tick.price()));
            minutes[index] = minute;
        }
        minute.bar.add(tick, firstPosition, lastPosition);
        lastOrigin = tick.origin();
        minute.busyUntilMicros = busyUntil(lastOrigin, nowMicros);
        whole.busyUntilMicros = minute.busyUntilMicros;
        summed = false;
    }

    List<Candle> minutes() {
        return Arrays.stream(minutes).filter(Objects::nonNull).toList();
    }

    /** The minutes in order, then the five-minute candle. */
    List<Candle> candles() {
        List<Candle> candles = new ArrayList<>(minutes());
        if (!summed) {
            Bar sum = new Bar(candles.get(0).bar.first, candles.get(0).bar.open);
            candles.forEach(minute -> sum.add(minute.bar));
            whole.bar = sum;
            summed = true;
        }
        candles.add(whole);
        return candles;
    }

    boolean isReplayed() {
        return lastOrigin == Origin.REPLAY;
    }

    boolean isOpen() {
        return candles().stream().anyMatch(candle -> candle.status == CandleStatus.OPEN);
    }

    boolean isWhole() {
        return candles().stream().allMatch(candle -> candle.status.isWhole());
    }

    void writeTo(BinaryWriter out) {
        List<Candle> candles = candles();
        out.text(lastOrigin.name()).each(candles, candle -> candle.writeTo(out)).each(quotes, out::signed);
    }

    static Block readFrom(BinaryReader in, long nowMicros) {
        Origin origin = Origin.valueOf(in.text());
        List<Candle> candles = in.each(() -> Candle.readFrom(in, busyUntil(origin, nowMicros)));
        Block block = new Block(candles.remove(candles.size() - 1));
        block.lastOrigin = origin;
        candles.forEach(minute -> block.minutes[block.indexOf(minute.startMicros)] = minute);
        block.quotes.addAll(in.each(in::signed));
        return block;
    }

    private int indexOf(long timeMicros) {
        return (int) ((timeMicros - startMicros) / Micros.MINUTE);
    }

    private static long busyUntil(Origin origin, long nowMicros) {
        return nowMicros + Math.max(LEAST_PATIENCE, Patience.of(origin));
    }
}
