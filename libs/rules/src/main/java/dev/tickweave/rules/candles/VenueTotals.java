package dev.tickweave.rules.candles;

import static java.util.Objects.requireNonNull;

import dev.tickweave.core.candle.ReportedCandle;
import dev.tickweave.core.candle.Width;
import dev.tickweave.core.signal.Signal;
import dev.tickweave.core.signal.SignalJson;
import dev.tickweave.core.time.Micros;
import dev.tickweave.rules.gaps.Coverage;
import dev.tickweave.rules.task.Journal;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The venue's latest own candles, kept to check those built from trades whose ids prove nothing. Only volumes are
 * compared: Bybit opens each of its candles at the close of the one before. Owned by a single stream task.
 */
final class VenueTotals {
    private static final int MOST = 2_000;

    private record Key(Width width, long startMicros) {
        String name() {
            return width.label() + '+' + startMicros;
        }
    }

    private final Journal journal;

    /** Least recently added first. */
    private final Map<Key, ReportedCandle> reports = new LinkedHashMap<>();

    private final Set<Key> unsaved = new HashSet<>();

    VenueTotals(Journal journal) {
        this.journal = journal;
        List<ReportedCandle> restored = new ArrayList<>();
        journal.restore(in -> restored.addAll(((Signal.Reported) SignalJson.read(in.bytes())).candles()));
        restored.sort(Comparator.comparingLong(ReportedCandle::startMicros));
        restored.forEach(report -> reports.put(new Key(report.width(), report.startMicros()), report));
    }

    void add(ReportedCandle report) {
        Key key = new Key(report.width(), report.startMicros());
        if (reports.remove(key) != null) {
            journal.remove(key.name());
        }
        reports.put(key, report);
        unsaved.add(key);
    }

    Optional<ReportedCandle> of(Candle candle) {
        return Optional.ofNullable(reports.get(new Key(candle.width(), candle.startMicros)));
    }

    /** What the venue's word makes of a candle: nothing, unless it has reported the window or each of its minutes. */
    Optional<Coverage.Proof> judge(Candle candle) {
        List<ReportedCandle> parts = of(candle).map(List::of).orElseGet(() -> minutesOf(candle));
        BigDecimal volume = sum(parts, ReportedCandle::volume);
        if (parts.isEmpty() || volume == null) {
            return Optional.empty();
        }
        BigDecimal quoteVolume = sum(parts, ReportedCandle::quoteVolume);
        boolean equal = !ReportedCandle.differ(volume, candle.bar.volume)
                && !ReportedCandle.differ(quoteVolume, candle.bar.quoteVolume);
        return Optional.of(equal ? Coverage.Proof.WHOLE : Coverage.Proof.HOLED);
    }

    void save() {
        for (Iterator<Key> oldest = reports.keySet().iterator(); reports.size() > MOST; oldest.remove()) {
            Key key = oldest.next();
            if (!unsaved.remove(key)) {
                journal.remove(key.name());
            }
        }
        for (Key key : unsaved) {
            ReportedCandle report = requireNonNull(reports.get(key));
            journal.put(
                    key.name(),
                    out -> out.bytes(SignalJson.toBytes(new Signal.Reported(report.instrument(), List.of(report)))));
        }
        unsaved.clear();
    }

    private List<ReportedCandle> minutesOf(Candle candle) {
        List<ReportedCandle> minutes = new ArrayList<>();
        for (long start = candle.startMicros; start < candle.endMicros; start += Micros.MINUTE) {
            ReportedCandle minute = reports.get(new Key(Width.M1, start));
            if (minute == null) {
                return List.of();
            }
            minutes.add(minute);
        }
        return minutes;
    }

    private static @Nullable BigDecimal sum(
            List<ReportedCandle> parts, Function<ReportedCandle, @Nullable BigDecimal> figure) {
        BigDecimal sum = BigDecimal.ZERO;
        for (ReportedCandle part : parts) {
            BigDecimal value = figure.apply(part);
            if (value == null) {
                return null;
            }
            sum = sum.add(value);
        }
        return sum;
    }
}
