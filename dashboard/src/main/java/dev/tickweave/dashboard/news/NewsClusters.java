package dev.tickweave.dashboard.news;

import dev.tickweave.core.table.Column;
import dev.tickweave.core.table.ColumnType;
import dev.tickweave.core.time.Micros;
import dev.tickweave.dashboard.lists.Listing;
import dev.tickweave.dashboard.lists.NewsSearch;
import dev.tickweave.dashboard.request.Arguments;
import dev.tickweave.dashboard.request.Parameter;
import dev.tickweave.dashboard.request.RequestException;
import dev.tickweave.dashboard.warehouse.Rows;
import dev.tickweave.dashboard.warehouse.Sql;
import dev.tickweave.dashboard.warehouse.Warehouse;
import java.util.List;
import java.util.stream.Stream;

/** For a range with too many headlines to list: in each slice of it, their count and the one that scores strongest. */
public final class NewsClusters {
    public static final List<Parameter> PARAMETERS = Stream.concat(
                    NewsSearch.parameters().stream(), Stream.of(Listing.FROM, Listing.TO, Parameter.FORMAT))
            .toList();
    public static final List<Column> COLUMNS = List.of(
            new Column("news_id", ColumnType.TEXT),
            new Column("title", ColumnType.TEXT),
            new Column("published_at", ColumnType.TIMESTAMP),
            new Column("sentiment", ColumnType.DOUBLE),
            new Column("count", ColumnType.LONG));

    private static final int MOST_SLICES = 256;

    private NewsClusters() {}

    public static Rows read(Warehouse warehouse, Arguments arguments) {
        long from = bound(arguments, Listing.FROM);
        long to = bound(arguments, Listing.TO);
        // A power of two, so that the slices stay where they are while the range pans.
        long minutes = 2 * Long.highestOneBit(Math.max(1, (to - from) / Micros.MINUTE / MOST_SLICES));
        Sql sql = new Sql();
        return warehouse.query(sql.add("""
                SELECT DISTINCT ON (slice) news_id, title, published_at, sentiment, count(*) OVER (PARTITION BY slice)
                FROM news, date_bin('%d minutes', published_at, 'epoch') AS slice
                WHERE published_at >= %s AND published_at < %s AND %s
                ORDER BY slice, abs(sentiment) DESC NULLS LAST, news_id""".formatted(
                        minutes,
                        sql.bindTime(from),
                        sql.bindTime(to),
                        NewsSearch.condition(sql, NewsSearch.filter(arguments)))));
    }

    private static long bound(Arguments arguments, Parameter parameter) {
        return Micros.of(
                arguments.time(parameter).orElseThrow(() -> RequestException.bad(parameter.name() + " is needed")));
    }
}
