package dev.tickweave.cli.replay;

import dev.tickweave.core.json.Labels;
import dev.tickweave.core.market.IdKind;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.table.Tables;
import dev.tickweave.core.time.Micros;
import dev.tickweave.lake.LakeReader;
import dev.tickweave.lake.RowFilter;
import dev.tickweave.lake.StoredTable;
import dev.tickweave.recordings.TradeExtent;
import dev.tickweave.venues.Venues;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the stored trades that lie nearest in time to those of some files. The candles say where they are. */
final class StoredExtents {
    /** Nearly always there are trades this near, which spares a reading of every candle. */
    private static final long NEAR = 2 * Micros.DAY;

    private static final List<String> COLUMNS =
            List.of("venue", "symbol", "window_start", "last_trade_time", "first_trade_id", "last_trade_id", "volume");

    private record Window(
            long startMicros,
            long lastMicros,
            @Nullable Long firstId,
            @Nullable Long lastId) {
        long distanceTo(long timeMicros) {
            return Math.max(0, Math.max(startMicros - timeMicros, timeMicros - lastMicros));
        }
    }

    /** The windows nearest to the first and the last trade of a file. */
    private record Nearest(Window toFirst, Window toLast) {}

    private final LakeReader lake;
    private final Map<TradeExtent, Nearest> found = new HashMap<>();

    StoredExtents(LakeReader lake, List<TradeExtent> files) {
        this.lake = lake;
        Optional<StoredTable> candles = files.isEmpty() ? Optional.empty() : lake.table(Tables.CANDLES.name());
        candles.ifPresent(table -> {
            long from = files.stream().mapToLong(TradeExtent::firstMicros).min().orElseThrow() - NEAR;
            long to = files.stream().mapToLong(TradeExtent::lastMicros).max().orElseThrow() + NEAR;
            search(table, files, from, to);
            search(
                    table,
                    files.stream().filter(file -> !found.containsKey(file)).toList(),
                    null,
                    null);
        });
    }

    /** What the trades of one of the files must agree with. */
    List<TradeExtent> near(TradeExtent file) {
        Nearest nearest = found.get(file);
        if (nearest == null) {
            return List.of();
        }
        IdKind kind = kindOf(file, nearest.toFirst());
        List<TradeExtent> stored = Stream.of(nearest.toFirst(), nearest.toLast())
                .map(window -> new TradeExtent(
                        file.instrument(),
                        kind,
                        Objects.requireNonNullElse(window.firstId(), 0L),
                        window.startMicros(),
                        Objects.requireNonNullElse(window.lastId(), 0L),
                        window.lastMicros()))
                .toList();
        // A file that starts with a stored trade is of the same series, however its later ids run.
        TradeExtent first = stored.get(0);
        boolean same = kind == file.kind()
                && nearest.toFirst().distanceTo(file.firstMicros()) == 0
                && first.firstId() <= file.firstId()
                && file.firstId() <= first.lastId();
        return same ? List.of() : stored;
    }

    private void search(
            StoredTable candles, List<TradeExtent> files, @Nullable Long fromMicros, @Nullable Long toMicros) {
        if (files.isEmpty()) {
            return;
        }
        Map<String, List<TradeExtent>> byKey = files.stream()
                .collect(Collectors.groupingBy(file -> file.instrument().key()));
        String symbol = byKey.size() == 1 ? files.get(0).instrument().symbol() : null;
        candles.select(COLUMNS, new RowFilter(symbol, fromMicros, toMicros), "window_start", row -> {
            // A reported candle has no last trade, and one of quotes no volume.
            if (row[2] instanceof Long start
                    && row[3] instanceof Long last
                    && row[6] != null
                    && last - start < Micros.MINUTE) {
                Window window = new Window(start, last, (Long) row[4], (Long) row[5]);
                byKey.getOrDefault(row[0] + ":" + row[1], List.of())
                        .forEach(file -> found.merge(
                                file,
                                new Nearest(window, window),
                                (old, next) -> new Nearest(
                                        nearer(old.toFirst(), window, file.firstMicros()),
                                        nearer(old.toLast(), window, file.lastMicros()))));
            }
        });
    }

    private static Window nearer(Window one, Window other, long timeMicros) {
        return other.distanceTo(timeMicros) < one.distanceTo(timeMicros) ? other : one;
    }

    /** The trades themselves are read only where the two kinds can differ and matter. */
    private IdKind kindOf(TradeExtent file, Window window) {
        Instrument instrument = file.instrument();
        if (window.firstId() == null) {
            return IdKind.OPAQUE;
        }
        Set<IdKind> kinds = EnumSet.noneOf(IdKind.class);
        if (file.kind() != IdKind.CONSECUTIVE
                || Venues.named(instrument.venue()).idKind() != IdKind.CONSECUTIVE) {
            RowFilter minute = new RowFilter(instrument.symbol(), window.startMicros(), window.lastMicros() + 1);
            lake.table(Tables.ENRICHED_TRADES.name())
                    .ifPresent(trades -> trades.select(List.of("venue", "id_kind"), minute, "trade_time", row -> {
                        if (instrument.venue().equals(row[0])) {
                            kinds.add(
                                    row[1] instanceof String label
                                            ? Labels.parse("id_kind", label, IdKind.values())
                                            : IdKind.CONSECUTIVE);
                        }
                    }));
        }
        // With the trades past their retention, only the ids can speak.
        return kinds.stream()
                .max(Comparator.naturalOrder())
                .orElse(file.kind() == IdKind.OPAQUE ? IdKind.CONSECUTIVE : file.kind());
    }
}
