package dev.tickweave.venues.backfill;

import dev.tickweave.core.candle.Width;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.signal.Signal;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * One venue's past. Its requests keep to the venue's rate limit, and fail with a {@link VenueException}. Used by one
 * thread at a time.
 */
public interface VenueHistory {
    default Set<Dataset> datasets() {
        return Set.of(Dataset.CANDLES);
    }

    Set<Width> widths();

    int candlesPerPage();

    /**
     * The candles that start in {@code [from, to)}, which spans at most a page. They may come in any order, and with
     * others beside them.
     */
    CandlePage candles(Instrument instrument, Width width, long fromMicros, long toMicros) throws InterruptedException;

    /** The earliest candle that {@link #candles} can give, for a venue that keeps only its latest. */
    default long earliestMicros(Width width, long nowMicros) {
        return 0;
    }

    /** The archive's file for the period that begins on {@code start}; empty if it has no files of that kind. */
    default Optional<ArchiveFile> archive(
            Instrument instrument, Dataset dataset, Width width, ArchivePeriod period, LocalDate start) {
        return Optional.empty();
    }

    /** Every settlement in {@code [from, to)}, as signals. Asked only if {@link #datasets} has funding. */
    default List<? extends Signal> funding(Instrument instrument, long fromMicros, long toMicros)
            throws InterruptedException {
        return List.of();
    }
}
