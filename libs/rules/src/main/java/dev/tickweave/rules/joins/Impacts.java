package dev.tickweave.rules.joins;

import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.table.Tables;
import dev.tickweave.core.time.Micros;
import dev.tickweave.rules.candles.Minute;
import dev.tickweave.rules.context.AssetNews;
import dev.tickweave.rules.context.Headline;
import dev.tickweave.rules.task.Journal;
import dev.tickweave.rules.task.Outbox;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One instrument's rows of {@code news_impact}. A row appears once the instrument has ticks around the article, and is
 * revised as each horizon is proved, whether the article or the trades come last.
 */
public final class Impacts {
    private static final long BEFORE = 5 * Micros.MINUTE;
    private static final long AFTER = 30 * Micros.MINUTE;
    /** Articles inside a longer break in the recording get no row. */
    private static final long LONGEST_BREAK = Micros.DAY;
    /** Each return's bounds, in minutes from the start of the minute of publication. */
    private static final int[][] RETURNS = {{-5, 0}, {0, 1}, {0, 5}, {0, 30}};

    private static final int BEFORE_5M = 0;
    private static final int AFTER_5M = 2;
    private static final int VOLUME_RATIO = RETURNS.length;

    private final Instrument instrument;
    private final AssetNews news;
    private final Moves moves;
    private final ReportedImpacts reported;
    private final Outbox outbox;
    private final UnfinishedImpacts unfinished;
    private final Set<Headline> arrived = new LinkedHashSet<>();

    public Impacts(
            Instrument instrument,
            AssetNews news,
            Moves moves,
            ReportedImpacts reported,
            Outbox outbox,
            Journal journal) {
        this.instrument = instrument;
        this.news = news;
        this.moves = moves;
        this.reported = reported;
        this.outbox = outbox;
        this.unfinished = new UnfinishedImpacts(journal);
    }

    public void add(Headline headline) {
        long minute = Micros.floor(headline.publishedMicros(), Micros.MINUTE);
        Minute before = moves.history().lastBefore(minute);
        Minute after = moves.history().firstFrom(minute);
        if (moves.candles().isSealed(minute)
                || (before != null && before.startMicros() >= minute - BEFORE)
                || (after != null && after.startMicros() < minute + AFTER)
                || (before != null && after != null && after.startMicros() - before.startMicros() <= LONGEST_BREAK)) {
            arrived.add(headline);
        }
    }

    public void settle(List<Minute> changed) {
        for (Minute minute : changed) {
            long start = minute.startMicros();
            Minute before = moves.history().lastBefore(start);
            Minute after = moves.history().firstFrom(start + 1);
            long from = before == null || start - before.startMicros() > LONGEST_BREAK ? start : before.startMicros();
            long to = after == null || after.startMicros() - start > LONGEST_BREAK ? start : after.startMicros();
            for (Headline near : news.publishedBetween(from - AFTER + Micros.MINUTE, to + BEFORE + Micros.MINUTE - 1)) {
                // A finished row is not kept, and the history that it came from may be gone.
                if (!moves.candles().isSealed(near.publishedMicros()) || unfinished.get(near.id()) != null) {
                    arrived.add(near);
                }
            }
        }
        arrived.forEach(this::measure);
        arrived.clear();
    }

    private void measure(Headline headline) {
        List<Double> before = unfinished.get(headline.id());
        List<Double> figures =
                new ArrayList<>(before == null ? Collections.nCopies(VOLUME_RATIO + 1, Double.NaN) : before);
        long minute = Micros.floor(headline.publishedMicros(), Micros.MINUTE);
        boolean[] provedNow = new boolean[RETURNS.length];
        for (int i = 0; i < RETURNS.length; i++) {
            Double move = moves.between(minute + RETURNS[i][0] * Micros.MINUTE, minute + RETURNS[i][1] * Micros.MINUTE);
            if (move != null) {
                figures.set(i, move);
                provedNow[i] = true;
            }
        }
        double volumeBefore = moves.history().volume(minute - BEFORE, minute);
        if (provedNow[BEFORE_5M] && provedNow[AFTER_5M] && volumeBefore > 0) {
            figures.set(VOLUME_RATIO, moves.history().volume(minute, minute + BEFORE) / volumeBefore);
        }
        if (!figures.equals(before)) {
            write(headline, figures);
        }
    }

    private void write(Headline headline, List<Double> figures) {
        List<@Nullable Object> row = new ArrayList<>(Arrays.asList(
                headline.id(),
                instrument.venue(),
                instrument.symbol(),
                headline.publishedMicros(),
                headline.sentiment()));
        figures.forEach(figure -> row.add(figure.isNaN() ? null : figure));
        boolean lacksSome = figures.subList(0, RETURNS.length).contains(Double.NaN);
        if (!lacksSome || !reported.covers(headline)) {
            outbox.row(Tables.NEWS_IMPACT, row.toArray());
        }
        if (lacksSome) {
            unfinished.put(headline.id(), figures);
        } else {
            unfinished.remove(headline.id());
        }
    }
}
