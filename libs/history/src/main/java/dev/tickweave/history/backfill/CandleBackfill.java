package dev.tickweave.history.backfill;

import dev.tickweave.core.candle.ReportedCandle;
import dev.tickweave.core.candle.Width;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.time.Micros;
import dev.tickweave.recordings.TopicRecord;
import dev.tickweave.venues.backfill.ArchivePeriod;
import dev.tickweave.venues.backfill.CandlePage;
import dev.tickweave.venues.backfill.Dataset;
import dev.tickweave.venues.backfill.VenueHistory;
import dev.tickweave.venues.protocol.VenueException;
import java.io.IOException;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.LongSummaryStatistics;
import java.util.OptionalLong;
import java.util.stream.LongStream;

/**
 * One request for candles: first the archive, then REST for what is left. Windows that the venue itself leaves out, as
 * in an outage, are noted, so that a later run does not download their neighbours again.
 */
final class CandleBackfill implements ArchiveMonths.Need {
    /** About what a zipped kline takes. A reply takes three times as much. */
    private static final long BYTES_PER_CANDLE = 50;

    /** A venue may publish its latest candles late. */
    private static final long SETTLING = Micros.HOUR;

    private final BackfillRequest request;
    private final Width width;
    private final VenueHistory venue;
    private final StoredReports stored;
    private final NotedSpans leftOut;
    private final Retries retries;
    private final BackfillOutput output;
    private final long nowMicros;

    /** @param request on the grid of its width, and with no window that has not ended */
    CandleBackfill(
            BackfillRequest request,
            VenueHistory venue,
            StoredReports stored,
            NotedSpans leftOut,
            Retries retries,
            BackfillOutput output,
            long nowMicros) {
        this.request = request;
        this.width = request.width();
        this.venue = venue;
        this.stored = stored;
        this.leftOut = leftOut;
        this.retries = retries;
        this.output = output;
        this.nowMicros = nowMicros;
    }

    /** Returns what was downloaded, in words. */
    String run(Downloads downloads) throws IOException, InterruptedException {
        long before = all().filter(this::isStored).count();
        long lacking = all().filter(this::isLacking).count();
        if (lacking > 0) {
            output.say(String.format(
                    Locale.ROOT,
                    "%s: %,d to download, about %s",
                    request.label(),
                    lacking,
                    Backfill.size(lacking * BYTES_PER_CANDLE)));
            new ArchiveMonths(request, venue, downloads, output, this, Micros.toDate(nowMicros)).takeNewestFirst();
            askRest();
        }
        remarkOnMissing();
        return String.format(
                Locale.ROOT,
                "%,d downloaded, %,d already stored",
                all().filter(this::isStored).count() - before,
                before);
    }

    @Override
    public boolean lacks(LocalDate day) {
        return windows(Micros.startOf(day), Micros.startOf(day.plusDays(1))).anyMatch(this::isLacking);
    }

    @Override
    public void sent(LocalDate day, long lastMicros) throws IOException {
        noteLeftOut(Micros.startOf(day), Math.min(lastMicros, Micros.startOf(day.plusDays(1))));
    }

    private void askRest() throws IOException, InterruptedException {
        long earliest = width.ceiling(venue.earliestMicros(width, nowMicros));
        OptionalLong first = all().filter(this::isStored).findFirst();
        long from = Math.max(earliest, request.fromMicros());
        if (first.isPresent()) {
            askForPages(Math.max(from, first.getAsLong()), request.toMicros(), false);
        }
        try {
            askForPages(from, first.orElse(request.toMicros()), true);
        } catch (VenueException e) {
            // The archive reaches back to the listing, and has a delisted symbol that REST no longer knows.
            if (first.isEmpty()
                    || venue.archive(
                                    request.instrument(),
                                    Dataset.CANDLES,
                                    width,
                                    ArchivePeriod.DAY,
                                    Micros.toDate(from))
                            .isEmpty()) {
                throw e;
            }
            output.say(
                    e.reason() + ". So only the archive was asked for those before " + Micros.toIso(first.getAsLong()));
        }
        if (windows(request.fromMicros(), earliest).anyMatch(this::isLacking)) {
            throw VenueException.permanent(request.label() + ": "
                    + request.instrument().venue() + " serves none before " + Micros.toIso(earliest)
                    + "; those since then are stored. For earlier ones, give a wider --width, or replay a file");
        }
    }

    /** @param mayPrecedeListing whether a first page with nothing in it is a reason to look for the first day */
    private void askForPages(long fromMicros, long toMicros, boolean mayPrecedeListing)
            throws IOException, InterruptedException {
        boolean looksForListing = mayPrecedeListing;
        long at = fromMicros;
        while (true) {
            long start =
                    windows(at, toMicros).filter(this::isLacking).findFirst().orElse(toMicros);
            if (start >= toMicros) {
                return;
            }
            long end = Math.min(toMicros, start + venue.candlesPerPage() * width.micros());
            output.progress(
                    request.label() + " over REST", (double) (start - fromMicros) / (double) (toMicros - fromMicros));
            CandlePage page = page(width, start, end);
            List<ReportedCandle> candles = page.candles().stream()
                    .filter(candle -> candle.startMicros() >= start && candle.startMicros() < end)
                    .sorted(Comparator.comparingLong(ReportedCandle::startMicros))
                    .toList();
            candles.forEach(candle -> output.send(TopicRecord.of(candle)));
            page.refused().forEach(json -> output.send(TopicRecord.invalid(Topics.SIGNALS, json)));
            if (!candles.isEmpty()) {
                noteLeftOut(start, Math.min(end, nowMicros - SETTLING));
            }
            at = candles.isEmpty() && looksForListing && end < toMicros ? Math.max(end, firstDay(end)) : end;
            looksForListing = false;
        }
    }

    /** Daily candles show in a few requests where years of empty pages would end. */
    private long firstDay(long fromMicros) throws InterruptedException {
        long step = venue.candlesPerPage() * Micros.DAY;
        for (long at = Width.D1.floor(fromMicros);
                at < nowMicros && venue.widths().contains(Width.D1);
                at += step) {
            OptionalLong first = page(Width.D1, at, Math.min(at + step, Width.D1.ceiling(nowMicros))).candles().stream()
                    .mapToLong(ReportedCandle::startMicros)
                    .min();
            if (first.isPresent()) {
                return first.getAsLong();
            }
        }
        return fromMicros;
    }

    private CandlePage page(Width wide, long fromMicros, long toMicros) throws InterruptedException {
        return retries.get(
                request.label() + " from " + Micros.toIso(fromMicros),
                () -> venue.candles(request.instrument(), wide, fromMicros, toMicros));
    }

    private void noteLeftOut(long fromMicros, long toMicros) throws IOException {
        for (long at = fromMicros; at < toMicros; ) {
            long start =
                    windows(at, toMicros).filter(this::isLacking).findFirst().orElse(toMicros);
            at = windows(start, toMicros)
                    .filter(window -> !isLacking(window))
                    .findFirst()
                    .orElse(toMicros);
            if (start < toMicros) {
                leftOut.add(start, Math.min(at, request.toMicros()));
            }
        }
    }

    private void remarkOnMissing() {
        String venueHas = request.label() + ": " + request.instrument().venue() + " has ";
        OptionalLong first = all().filter(this::isStored).findFirst();
        if (first.isEmpty()) {
            output.say(venueHas + "none from " + Micros.toIso(request.fromMicros()) + " to "
                    + Micros.toIso(request.toMicros()) + ", which may be before the listing");
            return;
        }
        if (first.getAsLong() > request.fromMicros()) {
            output.say(venueHas + "none before " + Micros.toIso(first.getAsLong()) + ", which may be the listing");
        }
        LongSummaryStatistics missing = windows(first.getAsLong(), request.toMicros())
                .filter(window -> !isStored(window))
                .summaryStatistics();
        if (missing.getCount() > 0) {
            output.say(String.format(
                    Locale.ROOT,
                    "%s%,d missing, between %s and %s",
                    venueHas,
                    missing.getCount(),
                    Micros.toIso(missing.getMin()),
                    Micros.toIso(missing.getMax() + width.micros())));
        }
    }

    private LongStream all() {
        return windows(request.fromMicros(), request.toMicros());
    }

    /** The starts of the request's windows in a span that begins on the grid. */
    private LongStream windows(long fromMicros, long toMicros) {
        long end = Math.min(toMicros, request.toMicros());
        return LongStream.iterate(
                Math.max(fromMicros, request.fromMicros()), at -> at < end, at -> at + width.micros());
    }

    private boolean isStored(long startMicros) {
        return stored.has(request.instrument(), width, startMicros);
    }

    private boolean isLacking(long startMicros) {
        return !isStored(startMicros) && !leftOut.contains(startMicros);
    }
}
