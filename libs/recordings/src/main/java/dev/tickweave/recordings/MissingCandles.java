package dev.tickweave.recordings;

import dev.tickweave.core.candle.ReportedCandle;
import dev.tickweave.core.candle.Width;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.time.Micros;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Notices the candles that a file lacks between its first and its last, if it is in time order either way. */
final class MissingCandles {
    private record Series(Instrument instrument, Width width) {}

    private static final class Run {
        long lastMicros;
        int direction;
        boolean ordered = true;
        long missing;
        long breaks;
        long fromMicros = Long.MAX_VALUE;
        long toMicros = Long.MIN_VALUE;

        Run(long firstMicros) {
            lastMicros = firstMicros;
        }
    }

    private final Map<Series, Run> runs = new LinkedHashMap<>();

    void add(ReportedCandle candle) {
        long start = candle.startMicros();
        long width = candle.width().micros();
        Run run = runs.computeIfAbsent(new Series(candle.instrument(), candle.width()), unused -> new Run(start));
        long step = start - run.lastMicros;
        run.ordered &= Long.signum(step) * run.direction >= 0;
        run.direction = step == 0 ? run.direction : Long.signum(step);
        if (Math.abs(step) > width) {
            run.missing += Math.abs(step) / width - 1;
            run.breaks++;
            run.fromMicros = Math.min(run.fromMicros, Math.min(start, run.lastMicros) + width);
            run.toMicros = Math.max(run.toMicros, Math.max(start, run.lastMicros));
        }
        run.lastMicros = start;
    }

    /** Sentences that follow the file's name. */
    List<String> describe() {
        List<String> notes = new ArrayList<>();
        runs.forEach((series, run) -> {
            if (run.ordered && run.missing > 0) {
                notes.add(String.format(
                        Locale.ROOT,
                        "has %,d missing %s %s of %s,%s from %s to %s",
                        run.missing,
                        series.width().label(),
                        run.missing == 1 ? "candle" : "candles",
                        series.instrument().symbol(),
                        run.breaks == 1 ? "" : String.format(Locale.ROOT, " in %,d places", run.breaks),
                        Micros.toIso(run.fromMicros),
                        Micros.toIso(run.toMicros)));
            }
        });
        return notes;
    }
}
