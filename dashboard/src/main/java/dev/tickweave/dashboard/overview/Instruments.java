package dev.tickweave.dashboard.overview;

import dev.tickweave.core.candle.Width;
import dev.tickweave.core.table.Column;
import dev.tickweave.core.table.ColumnType;
import dev.tickweave.dashboard.request.Parameter;
import dev.tickweave.dashboard.warehouse.Rows;
import dev.tickweave.dashboard.warehouse.Sql;
import dev.tickweave.dashboard.warehouse.Warehouse;
import java.util.List;

/** Every instrument that has candles, with its last price and the span of what is stored. */
public final class Instruments {
    public static final List<Column> COLUMNS = List.of(
            new Column("venue", ColumnType.TEXT),
            new Column("symbol", ColumnType.TEXT),
            new Column("asset", ColumnType.TEXT),
            new Column("price", ColumnType.DECIMAL),
            new Column("change", ColumnType.DOUBLE),
            new Column("change_since", ColumnType.TIMESTAMP),
            new Column("first_window_start", ColumnType.TIMESTAMP),
            new Column("last_window_start", ColumnType.TIMESTAMP),
            new Column("last_trade_time", ColumnType.TIMESTAMP),
            new Column("width", ColumnType.TEXT));

    /** All is told by the narrowest width stored. The change is from the open of the first candle in the 24 hours before the newest. */
    private static final String QUERY = """
            SELECT i.venue, i.symbol, i.asset, newest.close AS price,
                (newest.close / nullif(base.open, 0) - 1)::float8 AS change, base.window_start AS change_since,
                oldest.window_start AS first_window_start, newest.window_start AS last_window_start,
                newest.last_trade_time, oldest.width
            FROM charted_instruments i,
            LATERAL (SELECT earliest.* FROM unnest('{%3$s}'::text[]) WITH ORDINALITY AS w(name, place),
                LATERAL (SELECT width, window_start FROM candles WHERE %1$s AND width = w.name
                    ORDER BY venue, window_start LIMIT 1) earliest ORDER BY place LIMIT 1) oldest,
            LATERAL (SELECT window_start, close, last_trade_time FROM candles WHERE %1$s AND width = oldest.width
                ORDER BY venue DESC, window_start DESC LIMIT 1) newest,
            LATERAL (SELECT window_start, open FROM candles WHERE %1$s AND width = oldest.width
                AND window_start >= newest.window_start - interval '24 hours' ORDER BY venue, window_start LIMIT 1) base
            ORDER BY i.venue, i.symbol LIMIT %2$d""".formatted(
                    Sql.venueIs("i.venue") + " AND symbol = i.symbol", Parameter.MOST_ROWS, Width.labels(Width.ALL));

    private Instruments() {}

    public static Rows read(Warehouse warehouse) {
        return warehouse.query(Sql.of(QUERY));
    }
}
