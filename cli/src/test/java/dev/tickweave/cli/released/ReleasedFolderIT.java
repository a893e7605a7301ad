package dev.tickweave.cli.released;

import static dev.tickweave.cli.released.Scenario.HEADLINES;
import static dev.tickweave.cli.released.Scenario.MARKETS;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tickweave.cli.endtoend.Launch;
import dev.tickweave.cli.released.Scenario.Headline;
import dev.tickweave.cli.released.Scenario.Market;
import dev.tickweave.embedded.EmbeddedDatabase;
import dev.tickweave.embedded.Loopback;
import dev.tickweave.testkit.TestDatabase;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Today's code carries on in the folder that a release wrote. A changed store name, journal section, routing hash,
 * consumer group or Delta transaction id shows here as a row that is lost or doubled.
 */
class ReleasedFolderIT {
    private static final int TRADES_IN_A_MINUTE = 12;

    @TempDir
    static Path folder;

    private static Launch served;
    private static String database;

    @BeforeAll
    static void carryOn() throws IOException, SQLException {
        Path data = folder.resolve("data");
        FolderArchive.unpack(Release.FIRST.archive(), data);
        restoreDatabase(data);
        served = Launch.start(folder, Map.of(), Scenario.replay(folder, Scenario.laterTrades()));
        database = served.awaitReady(data).get("postgres").asText();
    }

    @AfterAll
    static void stop() {
        if (served != null) {
            served.close();
        }
    }

    @Test
    void theAuditFindsTheLakeEqualToTheWarehouseAndToItsRawTrades() {
        assertThat(Launch.output(folder, "audit")).contains("rows compared with PostgreSQL", "No differences");
    }

    @Test
    void eachRecordThatWasSentIsARawTradeOnce() {
        Stream<JsonNode> sent = Stream.concat(Scenario.firstTrades(1, Scenario.LAST_SENT), Scenario.laterTrades())
                .map(Launch::json);
        assertThat(Launch.export(folder, "raw_trades").stream().map(ReleasedFolderIT::key))
                .containsExactlyInAnyOrderElementsOf(
                        sent.map(ReleasedFolderIT::key).toList());
    }

    @Test
    void eachTradeIsStoredOnceWithTheHeadlineAndMacroValueKnownAtItsTime() {
        List<String> expected = new ArrayList<>();
        for (Market market : MARKETS) {
            market.ids()
                    .forEach(id -> expected.add(String.join(
                            " ",
                            market.symbol() + " " + id,
                            headlinesOn(market)
                                    .filter(headline -> headline.atTrade() <= id)
                                    .map(Headline::title)
                                    .reduce("none", (earlier, later) -> later),
                            id < Scenario.FIRST_REVISED ? "4.25" : "4.5")));
        }
        assertThat(rows("symbol, trade_id, coalesce(news_title, 'none'), macro ->> 'DGS10'", "enriched_trades"))
                .containsExactlyInAnyOrderElementsOf(expected);
    }

    @Test
    void aNewHeadlineIsPairedWithTradesFromBeforeTheUpgradeToo() {
        List<String> expected = new ArrayList<>();
        for (Market market : MARKETS) {
            headlinesOn(market)
                    .forEach(headline -> market.ids()
                            .filter(id -> Math.abs(id - headline.atTrade()) <= 5 * TRADES_IN_A_MINUTE)
                            .forEach(id -> expected.add(market.symbol() + " " + id + " " + headline.title())));
        }
        assertThat(Launch.export(folder, "trade_news_pairs"))
                .extracting(pair -> key(pair) + " " + pair.get("news_title").asText())
                .containsExactlyInAnyOrderElementsOf(expected);
    }

    @Test
    void candlesSpanTheUpgradeAndTheRefill() {
        List<String> expected = new ArrayList<>();
        for (Market market : MARKETS) {
            for (int minutes : List.of(1, 5)) {
                market.ids()
                        .boxed()
                        .collect(Collectors.groupingBy(id -> id / (minutes * TRADES_IN_A_MINUTE)))
                        .values()
                        .forEach(ids -> expected.add(market.symbol() + " " + minutes + "m " + candle(ids)));
            }
        }
        assertThat(rows(
                        "symbol, width, first_trade_id, open::int, high::int, low::int, close::int, volume::int, trade_count",
                        "candles"))
                .containsExactlyInAnyOrderElementsOf(expected);
        assertThat(rows("symbol, width, first_trade_id", "candles WHERE status = 'incomplete'"))
                .containsExactlyInAnyOrder("ETHUSDT 1m 36", "ETHUSDT 5m 1");
        assertThat(rows(
                        "status",
                        "candles WHERE first_trade_id > 1 AND last_trade_id < " + Scenario.LAST
                                + " AND status <> 'incomplete'"))
                .isSubsetOf("complete", "repaired");
    }

    @Test
    void theFilledHoleIsRepairedAndTheOtherStaysOpen() {
        assertThat(rows("symbol, first_id, last_id, status, missing", "gaps"))
                .containsExactlyInAnyOrder("BTCUSDT 31 35 repaired 0", "ETHUSDT 41 42 open 2");
    }

    @Test
    void headlinesMacroValuesAndDeadLettersAreNotDoubled() {
        assertThat(rows("title", "news"))
                .containsExactlyInAnyOrderElementsOf(
                        HEADLINES.stream().map(Headline::title).toList());
        assertThat(rows("indicator, value::float8", "macro")).containsExactlyInAnyOrder("DGS10 4.25", "DGS10 4.5");
        assertThat(rows("code", "dead_letters")).containsExactly("not_positive");
    }

    @Test
    void anAlertsQuietTimeOutlastsTheUpgrade() {
        assertThat(rows("symbol, price::int", "alerts WHERE alert_type = 'price_spike'"))
                .containsExactlyInAnyOrderElementsOf(MARKETS.stream()
                        .flatMap(market -> Stream.of(50, 110).map(id -> market.symbol() + " " + Scenario.price(id)))
                        .toList());
    }

    @Test
    void aDeclaredStreamRemembersItsIdsAndItsOpenWindow() {
        assertThat(Launch.export(folder, "orders"))
                .extracting(order -> order.get("order_id").asText())
                .containsExactlyInAnyOrderElementsOf(
                        IntStream.rangeClosed(1, 9).mapToObj(n -> "order-" + n).toList());
        assertThat(rows("shop, order_count, mean_amount::float8", "shop_hours")).containsExactly("north 9 5");
    }

    private static void restoreDatabase(Path data) throws IOException, SQLException {
        try (EmbeddedDatabase server = EmbeddedDatabase.start(
                        data.resolve("postgres"),
                        Loopback.freePort(),
                        folder.resolve("restore.log"),
                        EmbeddedDatabase.Durability.UNSYNCED,
                        Map.of());
                Connection connection = server.connect(EmbeddedDatabase.DATABASE);
                Statement statement = connection.createStatement()) {
            statement.setEscapeProcessing(false);
            statement.execute(Files.readString(data.resolve("postgres.sql")));
        }
    }

    private static String candle(List<Integer> ids) {
        IntSummaryStatistics prices = ids.stream().mapToInt(Scenario::price).summaryStatistics();
        return Stream.of(
                        ids.get(0),
                        Scenario.price(ids.get(0)),
                        prices.getMax(),
                        prices.getMin(),
                        Scenario.price(ids.get(ids.size() - 1)),
                        ids.stream().mapToInt(Scenario::quantity).sum(),
                        ids.size())
                .map(String::valueOf)
                .collect(Collectors.joining(" "));
    }

    private static Stream<Headline> headlinesOn(Market market) {
        return HEADLINES.stream().filter(headline -> headline.coin().equals(market.coin()));
    }

    private static String key(JsonNode trade) {
        return trade.get("symbol").asText() + " " + trade.get("trade_id");
    }

    private static List<String> rows(String columns, String from) {
        return TestDatabase.query(database, "SELECT concat_ws(' ', " + columns + ") AS line FROM " + from).stream()
                .map(row -> (String) row.get("line"))
                .toList();
    }
}
