package dev.tickweave.dashboard;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.settings.DatabaseUrl;
import dev.tickweave.core.table.ColumnType;
import dev.tickweave.core.table.Table;
import dev.tickweave.dashboard.lists.Listing;
import dev.tickweave.dashboard.lists.Page;
import dev.tickweave.dashboard.lists.PageQuery;
import dev.tickweave.dashboard.overview.Instruments;
import dev.tickweave.dashboard.overview.MacroAsOf;
import dev.tickweave.dashboard.overview.PipelineStatus;
import dev.tickweave.dashboard.request.Arguments;
import dev.tickweave.dashboard.rollups.RollupWindow;
import dev.tickweave.dashboard.rollups.Rollups;
import dev.tickweave.dashboard.stream.OnePoll;
import dev.tickweave.dashboard.warehouse.PostgresWarehouse;
import dev.tickweave.dashboard.warehouse.Sql;
import dev.tickweave.dashboard.warehouse.Warehouse;
import io.vertx.core.Vertx;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Runs the queries of every route against {@code bulk.sql}, and notes what PostgreSQL did for each. */
final class QueryPlans implements AutoCloseable {
    static final List<String> LISTS = List.of(
            "candles?venue=binance&symbol=C1USDT&width=1m",
            "candles?venue=binance&symbol=C1USDT&width=5m&from=MIDDLE",
            "candles?symbol=C1USDT",
            "candles?",
            "trades?venue=binance&symbol=C1USDT",
            "trades?venue=binance&symbol=C1USDT&from=MIDDLE",
            "trades?venue=binance&symbol=OLDUSDT",
            "trades?symbol=OLDUSDT",
            "candles?symbol=OLDUSDT",
            "trades?venue=binance",
            "trades?",
            "news?asset=C1",
            "news?news_id=n5",
            "news?from=MIDDLE",
            "impact?venue=binance&symbol=C1USDT",
            "impact?",
            "alerts?symbol=C1USDT",
            "alerts?alert_id=a5",
            "alerts?",
            "gaps?status=open",
            "gaps?venue=binance&symbol=C1USDT",
            "gaps?",
            "dead_letters?");

    /** These have a row for each source or table, and are rightly read whole. */
    private static final Set<String> TINY = Set.of("instruments", "sources", "tickweave_tables");

    private final Vertx vertx = Vertx.vertx();
    private final Warehouse warehouse;
    private final List<Plan> plans = new ArrayList<>();

    /** @param rowsRead rows taken from tables and indexes, kept or not */
    record Plan(String request, List<String> scannedWhole, long rowsRead, String sql) {}

    QueryPlans(String database) {
        warehouse = new PostgresWarehouse(vertx, DatabaseUrl.parse(database));
    }

    Warehouse warehouse() {
        return warehouse;
    }

    List<Plan> ofEveryRoute(Instant middle) {
        for (String request : LISTS) {
            String[] parts = request.replace("MIDDLE", middle.toString()).split("\\?", 2);
            Listing listing = Listing.BUILT_IN.stream()
                    .filter(each -> each.name().equals(parts[0]))
                    .findFirst()
                    .orElseThrow();
            twoPages(request, listing, parts[1]);
        }
        Instruments.read(explaining("instruments"));
        MacroAsOf.read(explaining("macro"), middle);
        new PipelineStatus(explaining("status"), Clock.systemUTC(), false, Optional.empty()).require();
        Table rollup = Rollups.named(explaining("rollups"), "views");
        twoPages("rollups/views", new Listing("views", "", rollup, List.of()), "");
        RollupWindow.read(
                explaining("rollups/views/window"), rollup, Arguments.parse("sort=views", RollupWindow.PARAMETERS));
        OnePoll.of(explaining("stream"));
        return plans;
    }

    @Override
    public void close() {
        vertx.close().toCompletionStage().toCompletableFuture().join();
    }

    private void twoPages(String request, Listing listing, String query) {
        Page first = new PageQuery(listing, Arguments.parse(query + "&limit=50", listing.parameters()))
                .read(explaining(request));
        Stream.of(first.previous(), first.next())
                .filter(Objects::nonNull)
                .forEach(second -> new PageQuery(listing, second).read(explaining(request + ", second page")));
    }

    private Warehouse explaining(String request) {
        return sql -> {
            Sql explain = Sql.of("EXPLAIN (ANALYZE, TIMING OFF, FORMAT JSON) " + sql.text());
            sql.values().forEach(value -> explain.bind(value, ColumnType.TEXT));
            List<JsonNode> scans = new ArrayList<>();
            collectScans(
                    parse(warehouse
                            .query(explain)
                            .list()
                            .get(0)
                            .path("QUERY PLAN")
                            .asText()),
                    scans);
            List<String> whole = scans.stream()
                    .filter(scan -> scan.path("Node Type").asText().equals("Seq Scan"))
                    .map(scan -> scan.path("Relation Name").asText())
                    .filter(table -> !TINY.contains(table))
                    .toList();
            long rows = scans.stream()
                    .mapToLong(scan -> (scan.path("Actual Rows").asLong()
                                    + scan.path("Rows Removed by Filter").asLong())
                            * scan.path("Actual Loops").asLong())
                    .sum();
            plans.add(new Plan(request, whole, rows, sql.text()));
            return warehouse.query(sql);
        };
    }

    private static void collectScans(JsonNode node, List<JsonNode> scans) {
        if (node.has("Relation Name")) {
            scans.add(node);
        }
        node.forEach(child -> collectScans(child, scans));
    }

    private static JsonNode parse(String plan) {
        try {
            return Json.MAPPER.readTree(plan);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
