package dev.tickweave.cli.replay;

import dev.tickweave.core.table.Tables;
import dev.tickweave.core.time.Micros;
import dev.tickweave.lake.LakeReader;
import dev.tickweave.lake.RowFilter;
import dev.tickweave.lake.StoredTable;
import dev.tickweave.recordings.TradeExtent;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;

/**
 * Where ids skip or are opaque, the enricher takes any trade inside a span that it has long since passed for a repeat.
 * This finds out whether one was not, as when a venue's daily file fills what a socket lost.
 */
final class PassedOverTrades {
    private static final List<String> COLUMNS = List.of("venue", "trade_id", "quantity");

    private PassedOverTrades() {}

    static boolean among(List<TradeExtent> files, LakeReader lake) {
        Optional<StoredTable> raw = lake.table(Tables.RAW_TRADES.name());
        Optional<StoredTable> enriched = lake.table(Tables.ENRICHED_TRADES.name());
        if (raw.isEmpty() || enriched.isEmpty()) {
            return false;
        }
        for (TradeExtent file : files) {
            for (long from = file.firstMicros(); from <= file.lastMicros(); from += Micros.DAY) {
                RowFilter day = new RowFilter(
                        file.instrument().symbol(), from, Math.min(from + Micros.DAY, file.lastMicros() + 1));
                long[] kept = ids(enriched.get(), file, day).sorted().toArray();
                if (ids(raw.get(), file, day).anyMatch(id -> Arrays.binarySearch(kept, id) < 0)) {
                    return true;
                }
            }
        }
        return false;
    }

    private static LongStream ids(StoredTable trades, TradeExtent file, RowFilter day) {
        LongStream.Builder ids = LongStream.builder();
        trades.select(COLUMNS, day, "trade_time", row -> {
            if (file.instrument().venue().equals(row[0])
                    && row[1] instanceof Long id
                    && row[2] instanceof BigDecimal size
                    && size.signum() > 0) {
                ids.add(id);
            }
        });
        return ids.build();
    }
}
