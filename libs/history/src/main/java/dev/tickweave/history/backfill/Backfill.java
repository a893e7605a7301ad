package dev.tickweave.history.backfill;

import dev.tickweave.core.candle.Width;
import dev.tickweave.core.settings.sources.FredSettings;
import dev.tickweave.core.signal.Signal;
import dev.tickweave.core.table.Tables;
import dev.tickweave.core.time.Micros;
import dev.tickweave.lake.LakeReader;
import dev.tickweave.recordings.TopicRecord;
import dev.tickweave.venues.backfill.Dataset;
import dev.tickweave.venues.backfill.VenueHistory;
import dev.tickweave.venues.protocol.Http;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.Locale;

/** Downloads history and hands it on as topic records. For one thread. */
public final class Backfill {
    private final Path folder;
    private final LakeReader lake;
    private final StoredReports stored;
    private final BackfillOutput output;
    private final Retries retries;
    private final Clock clock;

    /**
     * @param folder holds downloads until they are stored, and notes that save a later run some
     * @param stored must come to know each candle as {@code output} takes it
     */
    public Backfill(
            Path folder, LakeReader lake, StoredReports stored, BackfillOutput output, Retries retries, Clock clock) {
        this.folder = folder;
        this.lake = lake;
        this.stored = stored;
        this.output = output;
        this.retries = retries;
        this.clock = clock;
    }

    /** Sends FRED's series from before this time on. Call it before the history that should carry them. */
    public void sendMacro(FredSettings settings, Http http, long fromMicros) {
        new MacroBackfill(settings, http).run(Micros.toDate(fromMicros), output);
    }

    /**
     * Sends what the lake lacks of a request, and says in words how much that was.
     *
     * @throws VenueException if some of it cannot be had, after sending what came before
     */
    public String send(BackfillRequest request, VenueHistory venue) throws IOException, InterruptedException {
        long nowMicros = Micros.now(clock);
        Downloads downloads = new Downloads(Files.createDirectories(folder.resolve("downloads")), retries, output);
        return switch (request.dataset()) {
            case CANDLES -> {
                Width width = request.width();
                long to = Math.min(width.ceiling(Math.min(request.toMicros(), nowMicros)), width.floor(nowMicros));
                BackfillRequest ended = new BackfillRequest(
                        request.instrument(), Dataset.CANDLES, width, width.ceiling(request.fromMicros()), to);
                yield new CandleBackfill(ended, venue, stored, notes(request), retries, output, nowMicros)
                        .run(downloads);
            }
            case TRADES ->
                new TradeBackfill(request, lake.table(Tables.CANDLES.name()), notes(request), output)
                        .run(venue, downloads, Micros.toDate(nowMicros));
            case FUNDING -> {
                List<? extends Signal> settlements = retries.get(
                        request.label(),
                        () -> venue.funding(
                                request.instrument(), request.fromMicros(), Math.min(request.toMicros(), nowMicros)));
                settlements.forEach(signal -> output.send(TopicRecord.of(signal)));
                yield String.format(Locale.ROOT, "%,d downloaded", settlements.size());
            }
        };
    }

    /** Such as {@code 1.2 GB}. */
    static String size(long bytes) {
        return bytes < 1_000_000_000
                ? String.format(Locale.ROOT, "%.1f MB", Math.max(0.1, (double) bytes / 1e6))
                : String.format(Locale.ROOT, "%.1f GB", (double) bytes / 1e9);
    }

    private NotedSpans notes(BackfillRequest request) throws IOException {
        return new NotedSpans(folder.resolve(request.fileName() + ".txt"));
    }
}
