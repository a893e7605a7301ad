package dev.tickweave.history.backfill;

import static java.util.Objects.requireNonNull;

import dev.tickweave.core.candle.CandleStatus;
import dev.tickweave.core.candle.Width;
import dev.tickweave.core.time.Micros;
import dev.tickweave.lake.RowFilter;
import dev.tickweave.lake.StoredTable;
import dev.tickweave.venues.backfill.ArchivePeriod;
import dev.tickweave.venues.backfill.VenueHistory;
import dev.tickweave.venues.protocol.VenueException;
import java.io.IOException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * One request for trades, from the archive. A day is skipped if the lake's candles prove it whole. Nothing proves the
 * first and last minute of what was downloaded, so a day that an earlier run sent need only have no hole inside it.
 */
final class TradeBackfill implements ArchiveMonths.Need {
    private static final List<String> COLUMNS = List.of("venue", "width", "window_start", "status");

    private final BackfillRequest request;
    private final Optional<StoredTable> candles;
    private final NotedSpans sentBefore;
    private final BackfillOutput output;

    TradeBackfill(
            BackfillRequest request, Optional<StoredTable> candles, NotedSpans sentBefore, BackfillOutput output) {
        this.request = request;
        this.candles = candles;
        this.sentBefore = sentBefore;
        this.output = output;
    }

    /** Returns what was downloaded, in words. */
    String run(VenueHistory venue, Downloads downloads, LocalDate today) throws IOException, InterruptedException {
        if (Stream.of(ArchivePeriod.values())
                .allMatch(
                        period -> venue.archive(request.instrument(), request.dataset(), request.width(), period, today)
                                .isEmpty())) {
            throw VenueException.permanent(request.label() + ": "
                    + request.instrument().venue() + " has an address set, but not that of its archive (ARCHIVE_URL)");
        }
        ArchiveMonths archive = new ArchiveMonths(request, venue, downloads, output, this, today);
        int lacking = archive.notFound().size();
        if (lacking > 0) {
            long bytes = archive.bytes();
            output.say(String.format(
                    Locale.ROOT,
                    "%s: %,d %s to download%s",
                    request.label(),
                    lacking,
                    lacking == 1 ? "day" : "days",
                    bytes > 0 ? ", " + Backfill.size(bytes) : ""));
            archive.takeOldestFirst();
        }
        List<LocalDate> absent = new ArrayList<>(archive.notFound());
        if (absent.remove(today.minusDays(1)) || request.toMicros() > Micros.startOf(today)) {
            output.say(request.label()
                    + ": the archive gains each day's file during the next day, so the latest are not there yet");
        }
        remarkOn(absent, today);
        return lacking == 0
                ? "nothing to download"
                : String.format(
                        Locale.ROOT, "%,d %s downloaded", archive.files(), archive.files() == 1 ? "file" : "files");
    }

    @Override
    public boolean lacks(LocalDate day) {
        long start = Micros.startOf(day);
        NavigableMap<Long, CandleStatus> minutes = new TreeMap<>();
        RowFilter filter = new RowFilter(request.instrument().symbol(), start, start + Micros.DAY);
        candles.ifPresent(table -> table.select(COLUMNS, filter, "window_start", row -> {
            if (request.instrument().venue().equals(row[0]) && Width.M1.label().equals(row[1])) {
                minutes.put((Long) requireNonNull(row[2]), CandleStatus.of((String) requireNonNull(row[3])));
            }
        }));
        if (minutes.isEmpty()) {
            return true;
        }
        if (!sentBefore.contains(start)) {
            return minutes.lastKey() < start + Micros.DAY - Micros.MINUTE
                    || !minutes.values().stream().allMatch(CandleStatus::isWhole);
        }
        // A reported candle stands where the trades are gone, and also where there were none.
        Collection<CandleStatus> inside = minutes.subMap(minutes.firstKey(), false, minutes.lastKey(), false)
                .values();
        return inside.contains(CandleStatus.INCOMPLETE)
                || inside.contains(CandleStatus.PARTIAL)
                || minutes.values().stream().allMatch(status -> status == CandleStatus.REPORTED);
    }

    @Override
    public void sent(LocalDate day, long lastMicros) throws IOException {
        long start = Micros.startOf(day);
        if (start >= request.fromMicros() && start + Micros.DAY <= request.toMicros()) {
            sentBefore.add(start, start + Micros.DAY);
        }
    }

    /** Days before the first that has trades are before the listing. Any other that the archive lacks is a failure. */
    private void remarkOn(List<LocalDate> absent, LocalDate today) {
        LocalDate first = Micros.toDate(request.fromMicros());
        int early = 0;
        while (early < absent.size() && absent.get(early).equals(first.plusDays(early))) {
            early++;
        }
        LocalDate listed = first.plusDays(early);
        boolean hasAny = Micros.startOf(listed) < request.toMicros() && listed.isBefore(today);
        if (early > 0 && hasAny) {
            output.say(request.label() + ": the archive has none before " + listed + ", which may be the listing");
        }
        List<LocalDate> lost = absent.subList(hasAny ? early : 0, absent.size());
        if (!lost.isEmpty()) {
            throw VenueException.permanent(request.label() + ": the archive has no file for " + lost.get(0)
                    + (lost.size() == 1 ? "" : " and " + (lost.size() - 1) + " later days")
                    + (hasAny ? "" : "; check the symbol and the dates"));
        }
    }
}
