package dev.tickweave.cli.sql;

import dev.tickweave.cli.duckdb.DuckDb;
import dev.tickweave.core.candle.CandleStatus;
import dev.tickweave.core.candle.Width;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * Adds to {@code candles} the widths that a query mentions, so that one that mentions none sees the stored rows. These
 * are the rules of {@link dev.tickweave.core.candle.WiderCandles} in SQL, where DuckDB can apply them to only the
 * symbols and columns asked for. A test holds the two equal.
 */
final class BuiltCandles {
    private static final List<CandleStatus> STRONGEST_FIRST = Arrays.stream(CandleStatus.values())
            .sorted((one, other) -> one == other ? 0 : one.weakest(other) == one ? 1 : -1)
            .toList();
    private static final String WHOLE = labels(CandleStatus::isWhole);

    private static final String BUILD = """
            select venue, symbol, '{label}' as width,
                make_timestamptz(start) as window_start, make_timestamptz(start + {micros}) as window_end,
                arg_min(open, starts) as open, max(high) as high, min(low) as low, arg_max(close, starts) as close,
                {sum volume} as volume, {sum quote_volume} as quote_volume,
                {sum taker_buy_volume} as taker_buy_volume, {sum trade_count}::bigint as trade_count,
                coalesce({sum quote_volume}::double / nullif({sum volume}, 0)::double,
                    {mean vwap volume})::decimal(38, 18) as vwap,
                {mean avg_price trade_count}::decimal(38, 18) as avg_price,
                {statuses}[max(greatest(list_position({statuses}, status), case
                    when starts > start and coalesce(last_ends, start) <= start and status not in {whole}
                        then {incomplete}
                    when ends = start + {micros} or ends = next_starts or next_is_whole or ids_meet then 0
                    when coalesce(next_starts >= start + {micros}, true) and start + {micros} > epoch_us(now())
                        then {open}
                    else {incomplete} end))] as status,
                {sum revision}::bigint as revision, {sum news_count}::bigint as news_count,
                sum(sentiment * news_count) / nullif(sum(news_count) filter (sentiment is not null), 0) as sentiment,
                any_value(macro) filter (starts = start) as macro,
                arg_min_null(first_trade_id, starts) as first_trade_id,
                arg_max_null(last_trade_id, starts) as last_trade_id,
                arg_max_null(last_trade_time, starts) as last_trade_time, min(event_date) as event_date
            from (
                select *, starts - starts % {micros} as start, lag(ends) over in_order as last_ends,
                    lead(starts) over in_order as next_starts, lead(status in {whole}) over in_order as next_is_whole,
                    lead(first_trade_id) over in_order = last_trade_id + 1 as ids_meet
                from (select *, epoch_us(window_start) as starts, epoch_us(window_end) as ends from ({parts}))
                window in_order as (partition by venue, symbol order by starts))
            group by venue, symbol, start""";

    private final Set<Width> stored;

    private BuiltCandles(Set<Width> stored) {
        this.stored = stored;
    }

    static String addTo(String storedRows, QueryText query, DuckDb duck) throws SQLException {
        List<Width> wanted = Width.ALL.stream()
                .filter(width -> width != Width.M1 && query.mentions(width.label()))
                .toList();
        if (wanted.isEmpty()) {
            return storedRows;
        }
        duck.execute("create view internal.stored as " + storedRows);
        BuiltCandles candles = new BuiltCandles(storedWidths(duck));
        StringJoiner union = new StringJoiner(" union all by name ");
        union.add("select * from internal.stored where width not in "
                + wanted.stream()
                        .map(width -> DuckDb.literal(width.label()))
                        .collect(Collectors.joining(", ", "(", ")")));
        wanted.forEach(width -> union.add("select * from (" + candles.best(width) + ")"));
        return union.toString();
    }

    private static Set<Width> storedWidths(DuckDb duck) throws SQLException {
        Set<Width> widths = EnumSet.noneOf(Width.class);
        try (Statement statement = duck.connection().createStatement();
                ResultSet rows = statement.executeQuery("select distinct width from internal.stored")) {
            while (rows.next()) {
                Width.named(rows.getString(1)).ifPresent(widths::add);
            }
        }
        return widths;
    }

    /** For each window the stored row, unless one built from narrower rows outranks it. */
    private String best(Width width) {
        String storedRows = "select * from internal.stored where width = " + DuckDb.literal(width.label());
        List<Width> parts =
                stored.stream().filter(part -> isWidestPart(part, width)).toList();
        if (parts.isEmpty()) {
            return storedRows;
        }
        if (parts.size() == 1 && !stored.contains(width)) {
            return build(width, parts.get(0));
        }
        StringJoiner rivals = new StringJoiner(" union all by name ");
        rivals.add("select *, 0 as turn from (" + storedRows + ")");
        parts.forEach(part -> rivals.add("select *, " + part.micros() + " as turn from (" + build(width, part) + ")"));
        return "select * exclude (turn) from (" + rivals + ") qualify row_number() over"
                + " (partition by venue, symbol, window_start order by status in " + WHOLE + " desc, status = "
                + DuckDb.literal(CandleStatus.REPORTED.label()) + " desc, turn) = 1";
    }

    private boolean isWidestPart(Width part, Width whole) {
        return part != whole
                && part.divides(whole)
                && stored.stream()
                        .noneMatch(other ->
                                other != part && other != whole && part.divides(other) && other.divides(whole));
    }

    /** A sum is null if any part lacks its value. */
    private String build(Width width, Width part) {
        return BUILD.replaceAll(
                        "\\{mean (\\w+) (\\w+)}",
                        "(case when bool_and($2 is not null and ($1 is not null or $2 = 0))"
                                + " then sum($1::double * $2::double) / nullif(sum($2), 0)::double end)")
                .replaceAll("\\{sum (\\w+)}", "(case when count($1) = count(*) then sum($1) end)")
                .replace("{label}", width.label())
                .replace("{micros}", Long.toString(width.micros()))
                .replace("{whole}", WHOLE)
                .replace("{statuses}", labels(status -> true))
                .replace("{incomplete}", Integer.toString(STRONGEST_FIRST.indexOf(CandleStatus.INCOMPLETE) + 1))
                .replace("{open}", Integer.toString(STRONGEST_FIRST.indexOf(CandleStatus.OPEN) + 1))
                .replace("{parts}", best(part));
    }

    private static String labels(Predicate<CandleStatus> wanted) {
        return STRONGEST_FIRST.stream()
                .filter(wanted)
                .map(status -> DuckDb.literal(status.label()))
                .collect(Collectors.joining(", ", "[", "]"));
    }
}
