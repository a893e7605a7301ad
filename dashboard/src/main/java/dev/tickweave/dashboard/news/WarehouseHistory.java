package dev.tickweave.dashboard.news;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tickweave.core.candle.Width;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.table.ColumnType;
import dev.tickweave.core.time.Micros;
import dev.tickweave.dashboard.lists.NewsSearch;
import dev.tickweave.dashboard.warehouse.Sql;
import dev.tickweave.dashboard.warehouse.Warehouse;
import dev.tickweave.history.market.EventHistory;
import dev.tickweave.history.market.HeadlineFilter;
import dev.tickweave.history.market.MacroRelease;
import dev.tickweave.history.market.NewsItem;
import dev.tickweave.history.market.PriceBar;
import java.nio.ByteBuffer;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.function.Consumer;

/**
 * A history read from PostgreSQL. Years of rows would not fit in one reply, or in one query's time, so they come packed
 * in binary, a stretch of time at once.
 */
final class WarehouseHistory implements EventHistory {
    private static final long STRETCH = 64 * Micros.DAY;
    private static final long LATEST = Micros.startOf(LocalDate.of(9999, 1, 1));
    /** PostgreSQL counts its binary times from here. */
    private static final long EPOCH = Micros.startOf(LocalDate.of(2000, 1, 1));

    private final Warehouse warehouse;
    private final Instrument instrument;

    WarehouseHistory(Warehouse warehouse, Instrument instrument) {
        this.warehouse = warehouse;
        this.instrument = instrument;
    }

    @Override
    public Instrument instrument() {
        return instrument;
    }

    @Override
    public void bars(long fromMicros, long toMicros, Consumer<PriceBar> each) {
        for (long start = fromMicros; start < toMicros; start += STRETCH) {
            Sql sql = new Sql();
            sql.add("""
                    SELECT width, status, encode(string_agg(timestamptz_send(window_start) || float8send(open::float8)
                        || float8send(high::float8) || float8send(low::float8) || float8send(close::float8)
                        || float8send(coalesce(volume::float8, 'NaN')), ''), 'base64') AS packed
                    FROM candles WHERE venue = %s AND symbol = %s AND width = ANY ('{%s}') AND status <> 'open'
                        AND window_start >= %s AND window_start < %s GROUP BY width, status""".formatted(
                            sql.bind(instrument.venue(), ColumnType.TEXT),
                            sql.bind(instrument.symbol(), ColumnType.TEXT),
                            Width.labels(Width.ALL),
                            sql.bindTime(start),
                            sql.bindTime(Math.min(toMicros, start + STRETCH))));
            List<PriceBar> bars = new ArrayList<>();
            warehouse.query(sql).list().forEach(group -> unpackBars(group, bars));
            bars.sort(PriceBar.BY_START);
            bars.forEach(each);
        }
    }

    /** PostgreSQL applies the filter, so an item carries only its time. */
    @Override
    public void headlines(long fromMicros, long toMicros, HeadlineFilter filter, Consumer<NewsItem> each) {
        Sql sql = new Sql();
        sql.add("SELECT encode(string_agg(timestamptz_send(known_at), ''), 'base64') AS packed FROM news WHERE "
                + NewsSearch.condition(sql, filter) + " AND known_at >= " + sql.bindTime(Math.max(fromMicros, 0))
                + " AND known_at < " + sql.bindTime(Math.min(toMicros, LATEST)));
        for (ByteBuffer in = packed(warehouse.query(sql).list().get(0)); in.hasRemaining(); ) {
            each.accept(new NewsItem(EPOCH + in.getLong(), Double.NaN, "", "", List.of(), null));
        }
    }

    @Override
    public List<MacroRelease> releases() {
        return warehouse
                .query(Sql.of("SELECT indicator, date, value, estimated,"
                        + " (extract(epoch FROM known_at) * 1000000)::int8 AS known FROM macro"))
                .list()
                .stream()
                .map(row -> new MacroRelease(
                        row.path("indicator").asText(),
                        LocalDate.parse(row.path("date").asText()),
                        row.path("value").asDouble(),
                        row.path("known").asLong(),
                        row.path("estimated").asBoolean()))
                .toList();
    }

    private static void unpackBars(JsonNode group, List<PriceBar> bars) {
        long width = Width.parse("width", group.path("width").asText()).micros();
        String status = group.path("status").asText();
        for (ByteBuffer in = packed(group); in.hasRemaining(); ) {
            long start = EPOCH + in.getLong();
            bars.add(new PriceBar(
                    start,
                    start + width,
                    in.getDouble(),
                    in.getDouble(),
                    in.getDouble(),
                    in.getDouble(),
                    in.getDouble(),
                    status));
        }
    }

    private static ByteBuffer packed(JsonNode row) {
        return ByteBuffer.wrap(Base64.getMimeDecoder().decode(row.path("packed").asText("")));
    }
}
