package dev.tickweave.history.market;

import static java.util.Objects.requireNonNull;

import dev.tickweave.core.json.Decimals;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.table.Tables;
import dev.tickweave.core.time.Micros;
import dev.tickweave.lake.LakeReader;
import dev.tickweave.lake.RowFilter;
import dev.tickweave.lake.StoredTable;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A history read from the lake. Each table is seen as it was when first read. Used by one thread. */
public final class LakeHistory implements MarketHistory {
    private static final List<String> BAR_COLUMNS =
            List.of("venue", "window_start", "window_end", "open", "high", "low", "close", "volume", "status");
    private static final List<String> NEWS_COLUMNS =
            List.of("known_at", "sentiment", "title", "source", "assets", "story_id");
    private static final List<String> MACRO_COLUMNS = List.of("indicator", "date", "value", "known_at", "estimated");

    private final LakeReader lake;
    private final Instrument instrument;
    private final Map<String, Optional<StoredTable>> tables = new HashMap<>();

    public LakeHistory(LakeReader lake, Instrument instrument) {
        this.lake = lake;
        this.instrument = instrument;
    }

    /** The venues that have candles of this symbol. */
    public static SortedSet<String> venuesOf(LakeReader lake, String symbol) {
        return lake.table(Tables.CANDLES.name())
                .map(candles -> candles.distinct("venue", symbol))
                .orElseGet(TreeSet::new);
    }

    @Override
    public Instrument instrument() {
        return instrument;
    }

    @Override
    public void bars(long fromMicros, long toMicros, Consumer<PriceBar> each) {
        // The table gives its days in order, but not the rows of one day.
        List<PriceBar> day = new ArrayList<>();
        readOwn(Tables.CANDLES.name(), "window_start", fromMicros, toMicros, BAR_COLUMNS, row -> {
            PriceBar bar = toBar(row);
            if (!day.isEmpty() && dayOf(bar) != dayOf(day.get(0))) {
                drainInOrder(day, each);
            }
            day.add(bar);
        });
        drainInOrder(day, each);
    }

    @Override
    public void headlines(long fromMicros, long toMicros, HeadlineFilter filter, Consumer<NewsItem> each) {
        Predicate<NewsItem> wanted = filter.predicate();
        read(Tables.NEWS.name(), new RowFilter(null, fromMicros, toMicros), "known_at", NEWS_COLUMNS, row -> {
            NewsItem item = new NewsItem(
                    micros(row[0]),
                    number(row[1]),
                    Objects.toString(row[2], ""),
                    Objects.toString(row[3], ""),
                    texts(row[4]),
                    (String) row[5]);
            if (wanted.test(item)) {
                each.accept(item);
            }
        });
    }

    @Override
    public List<MacroRelease> releases() {
        List<MacroRelease> releases = new ArrayList<>();
        read(
                Tables.MACRO.name(),
                RowFilter.ALL,
                "known_at",
                MACRO_COLUMNS,
                row -> releases.add(new MacroRelease(
                        (String) requireNonNull(row[0]),
                        (LocalDate) requireNonNull(row[1]),
                        number(row[2]),
                        micros(row[3]),
                        Objects.equals(row[4], true))));
        return releases;
    }

    @Override
    public void readings(Gauge gauge, long fromMicros, long toMicros, Consumer<GaugeReading> each) {
        String table = gauge == Gauge.SETTLED_FUNDING ? "funding" : "derivatives";
        List<String> columns = switch (gauge) {
            case SETTLED_FUNDING -> List.of("venue", "funding_time", "rate");
            case RUNNING_FUNDING -> List.of("venue", "time", "funding_rate");
            case OPEN_INTEREST -> List.of("venue", "time", "open_interest");
        };
        readOwn(table, columns.get(1), fromMicros, toMicros, columns, row -> {
            if (row[2] != null) {
                each.accept(new GaugeReading(micros(row[1]), number(row[2])));
            }
        });
    }

    /** This instrument's rows. The first column must be the venue. */
    private void readOwn(
            String table, String time, long from, long to, List<String> columns, Consumer<@Nullable Object[]> rows) {
        read(table, new RowFilter(instrument.symbol(), from, to), time, columns, row -> {
            if (instrument.venue().equals(row[0])) {
                rows.accept(row);
            }
        });
    }

    private void read(
            String table, RowFilter filter, String time, List<String> columns, Consumer<@Nullable Object[]> rows) {
        tables.computeIfAbsent(table, lake::table).ifPresent(stored -> stored.select(columns, filter, time, rows));
    }

    private static PriceBar toBar(@Nullable Object[] row) {
        return new PriceBar(
                micros(row[1]),
                micros(row[2]),
                number(row[3]),
                number(row[4]),
                number(row[5]),
                number(row[6]),
                number(row[7]),
                (String) requireNonNull(row[8]));
    }

    private static long dayOf(PriceBar bar) {
        return Micros.floor(bar.startMicros(), Micros.DAY);
    }

    private static void drainInOrder(List<PriceBar> bars, Consumer<PriceBar> each) {
        bars.sort(PriceBar.BY_START);
        bars.forEach(each);
        bars.clear();
    }

    private static long micros(@Nullable Object value) {
        return (Long) requireNonNull(value);
    }

    private static double number(@Nullable Object value) {
        if (value instanceof BigDecimal exact) {
            return Decimals.toDouble(exact);
        }
        return value == null ? Double.NaN : (Double) value;
    }

    @SuppressWarnings("unchecked")
    private static List<String> texts(@Nullable Object value) {
        return value == null ? List.of() : (List<String>) value;
    }
}
