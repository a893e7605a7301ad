package dev.tickweave.rules.alerts.custom;

import static java.util.Objects.requireNonNull;

import dev.tickweave.core.time.Micros;
import dev.tickweave.rules.task.Journal;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A run of ticks in time order: the last two prices, then an hour by the second, and what is older by the minute. */
final class PriceTrail {
    private static final long BY_SECOND = Micros.HOUR + Micros.MINUTE;

    /** A minute as a whole, and its seconds while it is recent. */
    private record TrailMinute(PriceSpan whole, List<PriceSpan> seconds) {}

    private final Journal headJournal;
    private final Journal minuteJournal;
    private final NavigableMap<Long, TrailMinute> minutes = new TreeMap<>();
    private final Set<Long> unsaved = new HashSet<>();
    private final Set<Long> saved = new HashSet<>();
    private @Nullable TrailMinute minute;
    private @Nullable PriceSpan second;
    private long keptMicros;
    private long timeMicros = RuleMemory.NEVER;
    private double price = Double.NaN;
    private double previousPrice = Double.NaN;
    private double runningVolume;
    private boolean changed;

    /** The id of the last trade, which tells whether the next follows it. */
    long lastId;

    PriceTrail(Journal journal) {
        headJournal = journal.section("head");
        minuteJournal = journal.section("minutes");
        headJournal.restore(in -> {
            timeMicros = in.signed();
            price = in.real();
            lastId = in.signed();
        });
        minuteJournal.restore(in -> {
            PriceSpan whole = PriceSpan.readFrom(in);
            minutes.put(
                    whole.startMicros, new TrailMinute(whole, new ArrayList<>(in.each(() -> PriceSpan.readFrom(in)))));
        });
        saved.addAll(minutes.keySet());
    }

    long timeMicros() {
        return timeMicros;
    }

    double price() {
        return price;
    }

    /** NaN at the first tick. */
    double previousPrice() {
        return previousPrice;
    }

    /** Only differences mean anything. */
    double runningVolume() {
        return runningVolume;
    }

    /** Sets how far back {@link #since} must reach. */
    void keep(long micros) {
        keptMicros = micros;
        if (micros == 0) {
            dropMinutes();
        }
    }

    /** A tick from before the last counts as of the same moment. */
    void add(long tickMicros, double tickPrice, double quantity) {
        timeMicros = Math.max(timeMicros, tickMicros);
        previousPrice = price;
        price = tickPrice;
        runningVolume += quantity;
        changed = true;
        if (keptMicros > 0) {
            PriceSpan span = second == null || timeMicros >= second.startMicros + Micros.SECOND ? openSecond() : second;
            span.add(timeMicros, price, quantity);
            requireNonNull(minute).whole().add(timeMicros, price, quantity);
        }
    }

    /** All from this time to the last tick, whose price is always in it. */
    PriceSpan since(long fromMicros) {
        PriceSpan all = new PriceSpan(fromMicros);
        for (TrailMinute each :
                minutes.tailMap(Micros.floor(fromMicros, Micros.MINUTE)).values()) {
            if (each.whole().startMicros >= fromMicros || each.seconds().isEmpty()) {
                all.add(each.whole());
            } else {
                each.seconds().forEach(all::add);
            }
        }
        all.add(timeMicros, price, 0);
        return all;
    }

    /** The last price before the minute that starts at this time; NaN if there is none in the span before it. */
    double closeBefore(long minuteMicros, long withinMicros) {
        Map.Entry<Long, TrailMinute> last = minutes.lowerEntry(minuteMicros);
        return last == null || last.getKey() < minuteMicros - withinMicros
                ? Double.NaN
                : last.getValue().whole().close;
    }

    void clear() {
        changed |= timeMicros != RuleMemory.NEVER;
        timeMicros = RuleMemory.NEVER;
        price = Double.NaN;
        dropMinutes();
    }

    void save() {
        if (changed) {
            headJournal.put("", out -> out.signed(timeMicros).real(price).signed(lastId));
            changed = false;
        }
        for (long start : unsaved) {
            TrailMinute each = minutes.get(start);
            if (each != null) {
                saved.add(start);
                minuteJournal.put(start, out -> {
                    each.whole().writeTo(out);
                    out.each(each.seconds(), span -> span.writeTo(out));
                });
            } else if (saved.remove(start)) {
                minuteJournal.remove(start);
            }
        }
        unsaved.clear();
        // The next tick opens its second again, and so marks its minute.
        second = null;
    }

    private void dropMinutes() {
        unsaved.addAll(minutes.keySet());
        minutes.clear();
        minute = null;
        second = null;
    }

    private PriceSpan openSecond() {
        long start = Micros.floor(timeMicros, Micros.MINUTE);
        if (minute == null || minute.whole().startMicros != start) {
            age(start);
            minute = minutes.computeIfAbsent(start, unused -> new TrailMinute(new PriceSpan(start), new ArrayList<>()));
        }
        unsaved.add(start);
        List<PriceSpan> seconds = minute.seconds();
        if (seconds.isEmpty() || timeMicros >= seconds.get(seconds.size() - 1).startMicros + Micros.SECOND) {
            seconds.add(new PriceSpan(Micros.floor(timeMicros, Micros.SECOND)));
        }
        second = seconds.get(seconds.size() - 1);
        return second;
    }

    private void age(long nowMicros) {
        Map<Long, TrailMinute> gone = minutes.headMap(nowMicros - keptMicros - Micros.MINUTE);
        unsaved.addAll(gone.keySet());
        gone.clear();
        for (TrailMinute old :
                minutes.headMap(nowMicros - BY_SECOND, false).descendingMap().values()) {
            if (old.seconds().isEmpty()) {
                break;
            }
            old.seconds().clear();
            unsaved.add(old.whole().startMicros);
        }
    }
}
