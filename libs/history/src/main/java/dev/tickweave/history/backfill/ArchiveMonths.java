package dev.tickweave.history.backfill;

import static java.util.Objects.requireNonNull;

import dev.tickweave.core.time.Micros;
import dev.tickweave.recordings.MarketOptions;
import dev.tickweave.recordings.ReadOptions;
import dev.tickweave.recordings.Recording;
import dev.tickweave.recordings.UnreadableFileException;
import dev.tickweave.recordings.text.Spelling;
import dev.tickweave.venues.backfill.ArchiveFile;
import dev.tickweave.venues.backfill.ArchivePeriod;
import dev.tickweave.venues.backfill.VenueHistory;
import dev.tickweave.venues.protocol.VenueException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.DoubleConsumer;

/** Takes the days that a request lacks from a venue's archive: a month in one file where it can, and else day by day. */
final class ArchiveMonths {
    /** What is lacking, and what to make of a file that was sent. */
    interface Need {
        boolean lacks(LocalDate day);

        /** Called once the broker has the file's records of this day. The last of the file was at {@code lastMicros}. */
        void sent(LocalDate day, long lastMicros) throws IOException;
    }

    private final BackfillRequest request;
    private final VenueHistory venue;
    private final Downloads downloads;
    private final BackfillOutput output;
    private final Need need;
    private final LocalDate today;
    private final NavigableMap<YearMonth, List<LocalDate>> lacking = new TreeMap<>();
    private final NavigableSet<LocalDate> taken = new TreeSet<>();
    private final long lackingDays;
    private long passedDays;
    private int files;

    ArchiveMonths(
            BackfillRequest request,
            VenueHistory venue,
            Downloads downloads,
            BackfillOutput output,
            Need need,
            LocalDate today) {
        this.request = request;
        this.venue = venue;
        this.downloads = downloads;
        this.output = output;
        this.need = need;
        this.today = today;
        LocalDate day = Micros.toDate(request.fromMicros());
        for (; day.isBefore(today) && Micros.startOf(day) < request.toMicros(); day = day.plusDays(1)) {
            if (need.lacks(day)) {
                lacking.computeIfAbsent(YearMonth.from(day), unused -> new ArrayList<>())
                        .add(day);
            }
        }
        lackingDays = lacking.values().stream().mapToLong(List::size).sum();
    }

    /** How many files were stored. */
    int files() {
        return files;
    }

    /** The lacking days that no file has covered. */
    List<LocalDate> notFound() {
        return lacking.values().stream()
                .flatMap(List::stream)
                .filter(day -> !taken.contains(day))
                .toList();
    }

    /** Asks the archive for the size of what would be downloaded. */
    long bytes() throws InterruptedException {
        long bytes = 0;
        for (Map.Entry<YearMonth, List<LocalDate>> month : lacking.entrySet()) {
            long whole = isMostlyLacking(month.getKey())
                    ? size(ArchivePeriod.MONTH, month.getKey().atDay(1))
                    : 0;
            bytes += whole;
            for (LocalDate day : whole > 0 ? List.<LocalDate>of() : month.getValue()) {
                bytes += size(ArchivePeriod.DAY, day);
            }
        }
        return bytes;
    }

    void takeOldestFirst() throws IOException, InterruptedException {
        for (YearMonth month : lacking.keySet()) {
            take(month, true);
        }
    }

    /** Once a month has no file at all, those before it are before the listing, and their days are not asked for. */
    void takeNewestFirst() throws IOException, InterruptedException {
        boolean asksForDays = true;
        for (YearMonth month : lacking.descendingKeySet()) {
            int before = files;
            take(month, asksForDays);
            asksForDays = before == 0 || files > before || !isMostlyLacking(month);
        }
    }

    private void take(YearMonth month, boolean asksForDays) throws IOException, InterruptedException {
        List<LocalDate> days = requireNonNull(lacking.get(month));
        long passedBefore = passedDays;
        boolean monthFirst = isMostlyLacking(month);
        if (!(monthFirst && takeFile(ArchivePeriod.MONTH, month.atDay(1), days)) && (asksForDays || !monthFirst)) {
            for (LocalDate day : days) {
                takeFile(ArchivePeriod.DAY, day, List.of(day));
            }
        }
        List<LocalDate> left = days.stream().filter(day -> !taken.contains(day)).toList();
        if (!monthFirst && !left.isEmpty() && hasEnded(month)) {
            takeFile(ArchivePeriod.MONTH, month.atDay(1), left);
        }
        passedDays = passedBefore + days.size();
    }

    private boolean takeFile(ArchivePeriod period, LocalDate start, List<LocalDate> days)
            throws IOException, InterruptedException {
        Optional<ArchiveFile> file = file(period, start);
        if (file.isEmpty()) {
            return false;
        }
        DoubleConsumer progress = share ->
                output.progress(request.label(), ((double) passedDays + share * days.size()) / (double) lackingDays);
        Optional<Path> path = downloads.fetch(
                file.get(), fetched -> recording(fetched).read(record -> {}), share -> progress.accept(share / 2));
        if (path.isEmpty()) {
            return false;
        }
        double bytes = (double) Files.size(path.get());
        Set<LocalDate> wanted = Set.copyOf(days);
        LongSummaryStatistics times = new LongSummaryStatistics();
        try {
            recording(path.get())
                    .read(
                            record -> {
                                record.timeMicros().ifPresent(times);
                                if (record.timeMicros().stream()
                                        .allMatch(time -> time >= request.fromMicros()
                                                && time < request.toMicros()
                                                && wanted.contains(Micros.toDate(time)))) {
                                    output.send(record);
                                }
                            },
                            read -> progress.accept((1 + (double) read / bytes) / 2));
        } catch (UnreadableFileException e) {
            Files.delete(path.get());
            throw VenueException.permanent(String.valueOf(e.getMessage())
                    .replace(path.get().toString(), file.get().name()));
        }
        output.flush();
        for (LocalDate day : days) {
            need.sent(day, times.getMax());
        }
        Files.delete(path.get());
        taken.addAll(days);
        passedDays += days.size();
        files++;
        return true;
    }

    private Recording recording(Path path) {
        return Recording.of(
                path,
                new ReadOptions(
                        request.instrument().symbol(),
                        null,
                        request.width(),
                        Spelling.DETECT,
                        MarketOptions.ofVenue(request.instrument().venue())));
    }

    private long size(ArchivePeriod period, LocalDate start) throws InterruptedException {
        Optional<ArchiveFile> file = file(period, start);
        return file.isPresent() ? downloads.size(file.get()) : 0;
    }

    private Optional<ArchiveFile> file(ArchivePeriod period, LocalDate start) {
        return venue.archive(request.instrument(), request.dataset(), request.width(), period, start);
    }

    private boolean isMostlyLacking(YearMonth month) {
        return hasEnded(month) && 2 * requireNonNull(lacking.get(month)).size() > month.lengthOfMonth();
    }

    private boolean hasEnded(YearMonth month) {
        return month.atEndOfMonth().isBefore(today);
    }
}
