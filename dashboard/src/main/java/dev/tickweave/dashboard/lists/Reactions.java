package dev.tickweave.dashboard.lists;

import dev.tickweave.core.table.Column;
import dev.tickweave.core.table.ColumnType;
import dev.tickweave.core.table.Table;
import dev.tickweave.core.table.Tables;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** {@code news_impact} with the moves from the very moment of each article, worked out from the stored trades. */
final class Reactions {
    private static final List<Integer> MINUTES = List.of(1, 5, 30);

    static final Table TABLE = new Table(
            "reactions",
            Stream.concat(
                            Tables.NEWS_IMPACT.columns().stream(),
                            MINUTES.stream().map(minutes -> new Column("after_" + minutes + "m", ColumnType.DOUBLE)))
                    .toList(),
            Tables.NEWS_IMPACT.key(),
            Tables.NEWS_IMPACT.timeColumn(),
            Tables.NEWS_IMPACT.traits());

    /** What stands for the table in a query. */
    static final String ROWS = MINUTES.stream()
            .map(Reactions::move)
            .collect(Collectors.joining(", ", "(SELECT n.*, ", " FROM news_impact n) AS reactions"));

    private Reactions() {}

    /** Null unless there are trades in the minute before the article and in the minute after the span, and no hole. */
    private static String move(int minutes) {
        return """
                (SELECT later.price / earlier.price - 1
                FROM (SELECT n.published_at AT TIME ZONE 'UTC', n.published_at AT TIME ZONE 'UTC' + interval '%1$d minutes')
                        AS span(starts, ends),
                    LATERAL (SELECT price FROM %2$s AND trade_time <= starts %3$s) AS earlier,
                    LATERAL (SELECT price FROM %2$s AND trade_time <= ends %3$s) AS later,
                    LATERAL (SELECT FROM %2$s AND trade_time > ends AND trade_time <= ends + interval '1 minute' %3$s) AS beyond
                WHERE NOT EXISTS (SELECT FROM gaps g WHERE g.venue = n.venue AND g.symbol = n.symbol
                    AND g.status <> 'repaired' AND g.start_time <= ends AND g.end_time > starts)) AS after_%1$dm""".formatted(
                        minutes,
                        "enriched_trades t WHERE t.venue = ANY (ARRAY[n.venue]) AND t.symbol = n.symbol"
                                + " AND trade_time > starts - interval '1 minute'",
                        "ORDER BY t.venue DESC, trade_time DESC, trade_id DESC LIMIT 1");
    }
}
