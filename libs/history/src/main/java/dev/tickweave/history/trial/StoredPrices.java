package dev.tickweave.history.trial;

import static java.util.Objects.requireNonNull;

import dev.tickweave.core.alert.Alert;
import dev.tickweave.core.json.Decimals;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.table.Tables;
import dev.tickweave.core.time.Micros;
import dev.tickweave.history.market.LakeHistory;
import dev.tickweave.history.market.PriceBar;
import dev.tickweave.lake.LakeReader;
import dev.tickweave.lake.RowFilter;
import dev.tickweave.lake.StoredTable;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;

/** One instrument's stored prices in time order: its trades, and its narrowest candles wherever it has no trades. */
final class StoredPrices {
    private static final List<String> TRADE_COLUMNS =
            List.of("venue", "trade_time", "trade_id", "price", "quantity", "sets_price");

    interface Listener {
        void add(long timeMicros, double price, double quantity);
    }

    private record Print(long timeMicros, long id, double price, double quantity) {}

    private final LakeReader lake;
    private final Instrument instrument;

    /** They do not overlap. By start. */
    private final NavigableMap<Long, PriceBar> bars = new TreeMap<>();

    private final NavigableMap<Long, PriceBar> playedBars = new TreeMap<>();

    StoredPrices(LakeReader lake, Instrument instrument, long fromMicros, long toMicros) {
        this.lake = lake;
        this.instrument = instrument;
        new LakeHistory(lake, instrument).bars(fromMicros, toMicros, bar -> {
            Map.Entry<Long, PriceBar> last = bars.lastEntry();
            if (last != null
                    && bar.startMicros() > last.getKey()
                    && bar.widthMicros() < last.getValue().widthMicros()
                    && bar.startMicros() < last.getValue().endMicros()) {
                // A wide candle whose first minutes were empty gives way to the narrow ones inside it.
                bars.pollLastEntry();
                bars.put(bar.startMicros(), bar);
            } else if (last == null || bar.startMicros() >= last.getValue().endMicros()) {
                bars.put(bar.startMicros(), bar);
            }
        });
    }

    /** The length of the part of this range that lies between the first price and the last. */
    long spanWithin(long fromMicros, long toMicros) {
        return bars.isEmpty()
                ? 0
                : Math.max(
                        0,
                        Math.min(toMicros, bars.lastEntry().getValue().endMicros())
                                - Math.max(fromMicros, bars.firstKey()));
    }

    /** The candles that stood in for trades. */
    Collection<PriceBar> playedBars() {
        return playedBars.values();
    }

    /** Holds one day's trades at a time. */
    void play(long toMicros, Listener listener, Consumer<String> progress) {
        Optional<StoredTable> trades = lake.table(Tables.ENRICHED_TRADES.name());
        for (Long next = bars.ceilingKey(Long.MIN_VALUE); next != null && next < toMicros; ) {
            long day = Micros.floor(next, Micros.DAY);
            progress.accept(instrument.key() + " " + Micros.toDate(day));
            List<Print> prints = trades.map(table -> read(table, day)).orElseGet(ArrayList::new);
            Set<Long> traded = new HashSet<>();
            prints.forEach(print -> traded.add(bars.floorKey(print.timeMicros())));
            for (PriceBar bar : bars.subMap(day, day + Micros.DAY).values()) {
                if (!traded.contains(bar.startMicros())) {
                    playedBars.put(bar.startMicros(), bar);
                    prints.addAll(printsOf(bar));
                }
            }
            prints.sort(Comparator.comparingLong(Print::timeMicros).thenComparingLong(Print::id));
            prints.forEach(print -> listener.add(print.timeMicros(), print.price(), print.quantity()));
            next = bars.ceilingKey(day + Micros.DAY);
        }
    }

    /**
     * The moves from an alert to the last close by each horizon. Where the alert's own price is a trade's, they start from
     * it. Otherwise they start from the next close, since the way there is not known.
     */
    List<Double> returnsAfter(Alert alert) {
        long time = alert.eventMicros();
        Map.Entry<Long, PriceBar> own = bars.floorEntry(time);
        boolean inside = own != null && time < own.getValue().endMicros();
        if (own != null && inside && alert.price() != null && !playedBars.containsKey(own.getKey())) {
            return returnsFrom(time, alert.price().doubleValue());
        }
        long start = own != null && inside && (time > own.getKey() || alert.price() != null)
                ? own.getValue().endMicros()
                : time;
        return returnsFrom(start, closeBy(start, Micros.HOUR));
    }

    private List<Double> returnsFrom(long startMicros, double price) {
        return TrialResult.HORIZONS.stream()
                .map(horizon -> startMicros + horizon.micros() > spanEnd()
                        ? Double.NaN
                        : closeBy(startMicros + horizon.micros(), Math.min(horizon.micros(), Micros.HOUR)) / price - 1)
                .toList();
    }

    private long spanEnd() {
        return bars.isEmpty() ? Long.MIN_VALUE : bars.lastEntry().getValue().endMicros();
    }

    /** NaN unless a candle ended at this time, or less than {@code staleMicros} before. */
    private double closeBy(long timeMicros, long staleMicros) {
        for (PriceBar bar : bars.headMap(timeMicros, false).descendingMap().values()) {
            if (bar.endMicros() <= timeMicros) {
                return timeMicros - bar.endMicros() < staleMicros ? bar.close() : Double.NaN;
            }
        }
        return Double.NaN;
    }

    private List<Print> read(StoredTable table, long day) {
        List<Print> prints = new ArrayList<>();
        table.select(TRADE_COLUMNS, new RowFilter(instrument.symbol(), day, day + Micros.DAY), "trade_time", row -> {
            if (instrument.venue().equals(row[0]) && !Objects.equals(row[5], false)) {
                prints.add(new Print(
                        (Long) requireNonNull(row[1]),
                        (Long) requireNonNull(row[2]),
                        Decimals.toDouble((BigDecimal) requireNonNull(row[3])),
                        Decimals.toDouble((BigDecimal) requireNonNull(row[4]))));
            }
        });
        return prints;
    }

    /** A candle that rose is taken to have seen its low first, and one that fell its high. */
    private static List<Print> printsOf(PriceBar bar) {
        boolean rose = bar.close() >= bar.open();
        long third = bar.widthMicros() / 3;
        return List.of(
                new Print(bar.startMicros(), 0, bar.open(), 0),
                new Print(bar.startMicros() + third, 0, rose ? bar.low() : bar.high(), 0),
                new Print(bar.startMicros() + 2 * third, 0, rose ? bar.high() : bar.low(), 0),
                new Print(bar.endMicros() - 1, 0, bar.close(), Double.isNaN(bar.volume()) ? 0 : bar.volume()));
    }
}
