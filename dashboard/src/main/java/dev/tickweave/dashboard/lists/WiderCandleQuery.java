package dev.tickweave.dashboard.lists;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.io.NumberOutput;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.candle.CandleColumns;
import dev.tickweave.core.candle.WiderCandles;
import dev.tickweave.core.candle.Width;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.table.Column;
import dev.tickweave.core.table.ColumnType;
import dev.tickweave.core.table.Tables;
import dev.tickweave.core.time.Micros;
import dev.tickweave.core.time.Times;
import dev.tickweave.dashboard.request.Arguments;
import dev.tickweave.dashboard.warehouse.Rows;
import dev.tickweave.dashboard.warehouse.Sql;
import dev.tickweave.dashboard.warehouse.Warehouse;
import java.math.BigDecimal;
import java.time.Clock;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads the rows of one page of candles that are built from narrower ones, a stretch of time after another. */
final class WiderCandleQuery {
    /** Bounds memory. */
    private static final long MOST_MINUTES_AT_ONCE = 20_000;

    private static final List<Column> COLUMNS = Tables.CANDLES.columns();
    private static final Comparator<Place> IN_ORDER = Comparator.comparingLong(Place::startMicros)
            .thenComparing(Place::venue)
            .thenComparing(Place::symbol);

    /** A whole five-minute candle stands for its minutes, which need not be sent. The offset keeps the planner from hashing the whole table. */
    private static final String NOT_IN_A_WHOLE_CANDLE = """
            AND (width <> '1m' OR NOT EXISTS (SELECT FROM candles five
                WHERE five.venue = c.venue AND five.symbol = c.symbol AND five.width = '5m'
                AND five.window_start = to_timestamp(floor(date_part('epoch', c.window_start) / 300) * 300)
                AND five.status IN ('complete', 'repaired') OFFSET 0))""";

    private record Place(long startMicros, String venue, String symbol) {
        static Place of(@Nullable Object[] row) {
            return new Place(CandleColumns.startMicros(row), (String) requireNonNull(row[CandleColumns.VENUE]), (String)
                    requireNonNull(row[CandleColumns.SYMBOL]));
        }
    }

    private final Warehouse warehouse;
    private final Arguments arguments;
    private final Width width;
    private final boolean forward;
    private final Comparator<Place> order;
    private final @Nullable Place position;

    /** What is left to read of the range, on the grid. */
    private @Nullable Long fromMicros;

    private @Nullable Long toMicros;

    /** @param position the start, venue and symbol of the row that the page follows in its direction; or empty */
    WiderCandleQuery(Warehouse warehouse, Arguments arguments, Width width, boolean forward, List<String> position) {
        this.warehouse = warehouse;
        this.arguments = arguments;
        this.width = width;
        this.forward = forward;
        this.order = forward ? IN_ORDER : IN_ORDER.reversed();
        this.position = position.isEmpty()
                ? null
                : new Place(Times.parse("window_start", position.get(0)), position.get(1), position.get(2));
        arguments.time(Listing.FROM).ifPresent(from -> skipBefore(width.ceiling(Micros.of(from))));
        arguments.time(Listing.TO).ifPresent(to -> skipFrom(width.ceiling(Micros.of(to))));
        if (this.position != null && forward) {
            skipBefore(width.floor(this.position.startMicros()));
        } else if (this.position != null) {
            skipFrom(width.floor(this.position.startMicros()) + width.micros());
        }
    }

    /** Up to one row more than the limit, in the direction of reading. */
    Rows read() {
        List<ObjectNode> found = new ArrayList<>();
        int wanted = arguments.limit() + 1;
        while (found.size() < wanted) {
            ObjectNode nearest = warehouse.query(nearest()).list().get(0);
            long instruments = nearest.path("instruments").asLong();
            if (instruments == 0) {
                break;
            }
            long edge = width.floor(
                    Times.parse("window_start", nearest.path("window_start").asText()));
            long windows =
                    Math.min(wanted - found.size(), MOST_MINUTES_AT_ONCE * Micros.MINUTE / width.micros()) / instruments
                            + 1;
            long from = forward
                    ? edge
                    : Math.max(requireNonNullElse(fromMicros, Long.MIN_VALUE), edge - (windows - 1) * width.micros());
            long to = forward
                    ? Math.min(requireNonNullElse(toMicros, Long.MAX_VALUE), edge + windows * width.micros())
                    : edge + width.micros();
            build(from, to).stream()
                    .filter(row -> position == null || order.compare(Place.of(row), position) > 0)
                    .sorted(Comparator.comparing(Place::of, order))
                    .limit(wanted - found.size())
                    .forEach(row -> found.add(toJson(row)));
            if (forward) {
                skipBefore(to);
            } else {
                skipFrom(from);
            }
        }
        return new Rows(COLUMNS.stream().map(Column::name).toList(), found);
    }

    private void skipBefore(long timeMicros) {
        fromMicros = fromMicros == null ? timeMicros : Math.max(fromMicros, timeMicros);
    }

    private void skipFrom(long timeMicros) {
        toMicros = toMicros == null ? timeMicros : Math.min(toMicros, timeMicros);
    }

    private List<@Nullable Object[]> build(long from, long to) {
        List<@Nullable Object[]> built = new ArrayList<>();
        Map<Instrument, WiderCandles> builders = new HashMap<>();
        long nowMicros = Micros.now(Clock.systemUTC());
        for (ObjectNode json : warehouse.query(parts(from, to)).list()) {
            @Nullable Object[] row = toRow(json);
            builders.computeIfAbsent(
                            CandleColumns.instrument(row), unused -> new WiderCandles(width, nowMicros, built::add))
                    .add(row);
        }
        builders.values().forEach(WiderCandles::finish);
        built.removeIf(row -> CandleColumns.startMicros(row) >= to);
        return built;
    }

    /** The first stored start in the direction of reading, and how many instruments have any. */
    private Sql nearest() {
        Sql sql = Sql.of("SELECT " + (forward ? "min" : "max") + "(window_start) AS window_start,"
                + " count(DISTINCT (own_venue, own_symbol)) AS instruments FROM ");
        String direction = forward ? "" : " DESC";
        return sql.add(series(sql) + ", LATERAL (" + stored(sql, fromMicros, toMicros))
                .add(" ORDER BY venue" + direction + ", window_start" + direction + " LIMIT 1) AS own");
    }

    /** The stored rows of a stretch, and the first after it, which may prove its last minutes empty. */
    private Sql parts(long from, long to) {
        Sql sql = Sql.of("SELECT " + Sql.output(Tables.CANDLES) + " FROM ");
        return sql.add(series(sql) + ", LATERAL ((" + stored(sql, from, to))
                .add(Width.M5.divides(width) ? " " + NOT_IN_A_WHOLE_CANDLE : "")
                .add(") UNION ALL (" + stored(sql, to, null) + " ORDER BY venue, window_start LIMIT 1)) AS own")
                .add(" ORDER BY window_start");
    }

    /** Each instrument that is asked for, with each width that can be a part. */
    private String series(Sql sql) {
        String widths = Width.ALL.stream()
                .filter(part -> part.divides(width))
                .map(Width::label)
                .collect(Collectors.joining(","));
        return PageQuery.instruments(sql, arguments) + " AS i(own_venue, own_symbol), unnest('{" + widths
                + "}'::text[]) AS own_width";
    }

    private static String stored(Sql sql, @Nullable Long from, @Nullable Long to) {
        return "SELECT * FROM candles c WHERE " + Sql.venueIs("own_venue")
                + " AND symbol = own_symbol AND width = own_width"
                + (from == null ? "" : " AND window_start >= " + sql.bindTime(from))
                + (to == null ? "" : " AND window_start < " + sql.bindTime(to));
    }

    private static @Nullable Object[] toRow(ObjectNode json) {
        @Nullable Object[] row = new Object[COLUMNS.size()];
        for (int i = 0; i < row.length; i++) {
            Column column = COLUMNS.get(i);
            JsonNode value = json.path(column.name());
            if (!value.isNull()) {
                row[i] = switch (column.type()) {
                    case TEXT -> value.asText();
                    case LONG -> (Object) value.longValue();
                    case DOUBLE -> (Object) value.doubleValue();
                    case DECIMAL -> value.decimalValue();
                    case TIMESTAMP -> (Object) Times.parse(column.name(), value.asText());
                    default -> value;
                };
            }
        }
        return row;
    }

    private static ObjectNode toJson(@Nullable Object[] row) {
        ObjectNode json = Json.object();
        for (int i = 0; i < row.length; i++) {
            String name = COLUMNS.get(i).name();
            Object value = row[i];
            if (value instanceof Long number) {
                json.set(
                        name,
                        COLUMNS.get(i).type() == ColumnType.TIMESTAMP
                                ? json.textNode(Micros.toIso(number))
                                : json.numberNode(number));
            } else if (value instanceof Double number) {
                json.put(name, new BigDecimal(NumberOutput.toString(number, true)).stripTrailingZeros());
            } else if (value instanceof BigDecimal number) {
                json.put(name, number.stripTrailingZeros());
            } else {
                json.set(name, value instanceof String text ? json.textNode(text) : (JsonNode) value);
            }
        }
        return json;
    }
}
