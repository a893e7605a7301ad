package dev.tickweave.dashboard;

import static dev.tickweave.dashboard.Fixtures.column;
import static dev.tickweave.dashboard.Fixtures.json;
import static dev.tickweave.dashboard.Fixtures.link;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tickweave.core.table.Column;
import dev.tickweave.core.table.Tables;
import dev.tickweave.testkit.ServiceProcess;
import dev.tickweave.testkit.TestDatabase;
import java.io.IOException;
import java.math.BigDecimal;
import java.net.InetAddress;
import java.net.Socket;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ApiIT {
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    private static TestDatabase database;
    private static ServiceProcess dashboard;

    @BeforeAll
    static void start() throws IOException {
        // Neither the server's zone nor the service's may leak into a time.
        database = TestDatabase.start(Map.of("timezone", "Etc/GMT-9"));
        dashboard = ServiceProcess.start("dashboard", database.env(), Map.of("TZ", "America/Lima"));
        Fixtures.migrate(database.url());
        Fixtures.loadMarket(database.url(), Instant.parse("2019-04-01T12:00:00Z"));
        TestDatabase.query(database.url(), """
                insert into derivatives (venue, symbol, time) values ('okx', 'BTC-USDT-SWAP', '2019-04-01T00:00Z');
                insert into funding (venue, symbol, funding_time) values ('okx', 'BTC-USDT-SWAP', '2019-04-01T00:00Z');
                insert into liquidations (venue, symbol, time, liquidation_id) values ('okx', 'BTC-USDT-SWAP', '2019-04-01T00:00Z', 'a');
                insert into forecasts (venue, symbol, made_at, horizon, model) values ('binance', 'BTCUSDT', '2019-04-01T00:00Z', '1h', 'har')""");
        dashboard.awaitReady();
    }

    @AfterAll
    static void stop() {
        dashboard.close();
        database.close();
    }

    @Test
    void withNoRangeAListHoldsTheNewestRowsOldestFirst() throws IOException {
        JsonNode candles = get("candles?venue=binance&symbol=BTCUSDT&width=&from=&to=&limit=3");
        assertThat(column(candles, "window_start"))
                .containsExactly("2019-04-01T11:58:00Z", "2019-04-01T11:59:00Z", "2019-04-01T12:00:00Z");
        assertThat(candles.get(0).fieldNames())
                .toIterable()
                .containsExactlyElementsOf(
                        Tables.CANDLES.columns().stream().map(Column::name).toList());
    }

    @ParameterizedTest
    @ValueSource(strings = {"2019-04-01T11:00:00Z", "2019-04-01T13:00:00+02:00", "1554116400", "1554116400000"})
    void aRangeIncludesItsStartButNotItsEnd(String from) throws IOException {
        assertThat(column(get("candles?symbol=ethusdt&width=5m&to=2019-04-01T11:10Z&from=" + from), "window_start"))
                .containsExactly("2019-04-01T11:00:00Z", "2019-04-01T11:05:00Z");
    }

    @ParameterizedTest
    @ValueSource(strings = {"next", "prev"})
    void linksLeadThroughEveryWiderCandleOnce(String relation) throws IOException {
        boolean forward = relation.equals("next");
        List<JsonNode> whole =
                get("candles?width=30m&to=2019-04-02").valueStream().toList();
        List<JsonNode> seen = new ArrayList<>();
        Optional<String> path =
                Optional.of("/api/candles?width=30m&to=2019-04-02&limit=5" + (forward ? "&from=0" : ""));
        while (path.isPresent()) {
            HttpResponse<String> reply = dashboard.get(path.get());
            seen.addAll(forward ? seen.size() : 0, json(reply).valueStream().toList());
            path = link(reply, relation);
        }
        assertThat(seen).hasSizeGreaterThan(10).doesNotHaveDuplicates().isEqualTo(whole);
    }

    @Test
    void aWiderCandleAddsUpItsMinutes() throws IOException {
        String range = "candles?venue=binance&symbol=BTCUSDT&from=2019-04-01T11:00Z&to=2019-04-01T11:15Z&width=";
        JsonNode fives = get(range + "5m");
        JsonNode quarter = get(range + "15m");

        assertThat(column(quarter, "window_end")).containsExactly("2019-04-01T11:15:00Z");
        assertThat(quarter.get(0).get("open")).isEqualTo(fives.get(0).get("open"));
        assertThat(quarter.get(0).get("close")).isEqualTo(fives.get(2).get("close"));
        assertThat(quarter.get(0).get("volume").decimalValue())
                .isEqualByComparingTo(fives.valueStream()
                        .map(five -> five.get("volume").decimalValue())
                        .reduce(BigDecimal::add)
                        .orElseThrow());
        assertThat(column(get("candles?symbol=BTCUSDT&width=1h&limit=2"), "window_start"))
                .containsExactly("2019-04-01T11:00:00Z", "2019-04-01T12:00:00Z");
        assertThat(column(get("candles?symbol=BTCUSDT&width=1d&limit=1"), "status"))
                .containsExactly("open");
    }

    @ParameterizedTest
    @CsvSource({"'',90", "&venue=binance,90", "&symbol=ETHUSDT,45", "&venue=binance&symbol=BTCUSDT,45"})
    void linksLeadThroughEveryRowOnceInBothDirections(String filter, int count) throws IOException {
        List<JsonNode> whole = get("trades?limit=100" + filter).valueStream().toList();
        assertThat(whole).hasSize(count).doesNotHaveDuplicates();
        for (String relation : List.of("next", "prev")) {
            boolean forward = relation.equals("next");
            List<JsonNode> seen = new ArrayList<>();
            Optional<String> path =
                    Optional.of("/api/trades?limit=9" + filter + (forward ? "&from=2019-04-01T12:00Z" : ""));
            while (path.isPresent()) {
                HttpResponse<String> reply = dashboard.get(path.get());
                assertThat(json(reply)).hasSize(9);
                seen.addAll(forward ? seen.size() : 0, json(reply).valueStream().toList());
                path = link(reply, relation);
            }
            assertThat(seen).isEqualTo(whole);
        }
    }

    @Test
    void decimalsAreExactAndPlainAndJsonColumnsAreObjects() {
        assertThat(dashboard.get("/api/trades?limit=1").body())
                .contains("\"price\":4100.01,\"quantity\":0.00000001,\"trade_time\":\"2019-04-01T12:00:00.004004Z\"")
                .contains("\"macro\":{\"DGS10\": 2.123456789012345678}");
    }

    @Test
    void csvKeepsNumbersAndDisarmsFormulas() {
        HttpResponse<String> news = dashboard.get("/api/news?news_id=formula&format=csv");
        assertThat(news.headers().firstValue("Content-Type").orElseThrow()).startsWith("text/csv");
        assertThat(news.body().lines())
                .containsExactly(
                        "news_id,title,description,source,url,published_at,known_at,sentiment,assets,story_id",
                        "formula,\"'=SUM(A1:A9), says \"\"analyst\"\"\",,Example Wire,https://example.com/formula,"
                                + "2019-04-01T10:30:00Z,2019-04-01T10:30:00Z,-0.5,\"[\"\"BTC\"\"]\",");
        assertThat(dashboard.get("/api/impact?symbol=NONE&format=csv").body())
                .startsWith("news_id,venue,")
                .hasLineCount(1);
    }

    @Test
    void filtersNarrowLists() throws IOException {
        assertThat(column(get("news?asset=eth"), "news_id")).containsExactly("upgrade", "rates");
        assertThat(column(get("gaps?status=open"), "first_id")).containsExactly("500");
        assertThat(column(get("alerts?symbol=btcusdt"), "alert_id")).containsExactly("spike");
        assertThat(get("alerts?symbol=it's")).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"2018-12-20T23:59:59Z,", "2018-12-21,20658.2", "2019-03-27,20891.4", "2019-03-30,20865.1"})
    void macroIsTheLatestPeriodInTheLatestReleaseKnownAtTheTime(String time, String gdp) throws IOException {
        List<String> values = get("macro?as_of=" + time)
                .valueStream()
                .filter(row -> row.path("indicator").asText().equals("GDP"))
                .map(row -> row.path("value").asText())
                .toList();
        assertThat(values).isEqualTo(Stream.ofNullable(gdp).toList());
    }

    @ParameterizedTest
    @CsvSource({
        "candles?width=2m,width",
        "candles?from=yesterday,from",
        "candles?from=2019-02-01&to=2019-01-01,from",
        "trades?limit=10001,limit",
        "trades?limit=0,limit",
        "trades?symbol=a%00b,symbol",
        "trades?symbol=A&symbol=B,symbol",
        "news?after=bm90IG91cnM,after",
        "trades?before=WyJ4IiwiYSIsImIiLCJjIl0,before",
        "news?sybmol=A,sybmol",
        "macro?as_of=2019-13-01,as_of",
        "gaps?format=xml,format",
        "stream?width=1h,width",
        "rollups/country_stats/window?sort=altitude,sort"
    })
    void aBadParameterIsNamed(String request, String parameter) throws IOException {
        HttpResponse<String> reply = dashboard.get("/api/" + request);
        assertThat(reply.statusCode()).isEqualTo(400);
        assertThat(json(reply).path("error").asText()).matches("\"?" + parameter + "\"? .*");
    }

    @Test
    void statusCountsWhatNeedsAttention() throws IOException {
        JsonNode status = get("status");
        assertThat(status.path("role").asText()).isEqualTo("tickweave_reader");
        assertThat(status.path("open_holes").asInt()).isOne();
        assertThat(status.path("dead_letters").asInt()).isOne();
        assertThat(column(status.path("sources"), "state")).containsExactly("up", "down");
        assertThat(column(status.path("sources"), "open_holes")).containsExactly("1", "0");
    }

    @Test
    void aRollupOpensOnItsFullestCurrentWindowAndSortsNullsLast() throws IOException {
        assertThat(column(get("rollups"), "name")).containsExactly("country_stats");
        assertThat(get("rollups/country_stats")).hasSize(21);
        HttpResponse<String> window = dashboard.get("/api/rollups/country_stats/window?sort=avg_altitude&order=desc");
        assertThat(column(json(window), "origin_country")).containsExactly("Norway", "Chile", "Japan");
        assertThat(column(json(window), "window_start")).containsOnly("2019-04-01T11:56:00Z");
        assertThat(column(json(dashboard.get(link(window, "prev").orElseThrow())), "window_start"))
                .containsOnly("2019-04-01T11:55:00Z");
        assertThat(dashboard.get("/api/rollups/tickweave_positions").statusCode())
                .isEqualTo(404);
    }

    @Test
    void headlinesAreFoundByWordsSentimentAndSource() throws IOException {
        assertThat(column(get("news?match=approved%20funds"), "news_id")).containsExactly("approval");
        assertThat(column(get("news?match=delay,rate"), "news_id")).containsExactly("upgrade", "rates");
        assertThat(column(get("news?sentiment=neutral&source=example%20wire"), "news_id"))
                .containsExactly("rates");
        assertThat(column(get("news?sentiment=negative&asset=btc"), "news_id")).containsExactly("formula");
        assertThat(get("news?match=%27%3F%29%26%21")).isEmpty();
    }

    @Test
    void aClusterCountsItsHeadlinesAndNamesTheStrongest() throws IOException {
        JsonNode clusters = get("news/clusters?asset=BTC&from=2000-01-01&to=2030-01-01");

        assertThat(column(clusters, "news_id")).containsExactly("approval");
        assertThat(column(clusters, "count")).containsExactly("3");
    }

    @Test
    void aStudyMeasuresFromTheCandleThatOpensWithTheHeadline() throws IOException {
        JsonNode minute = get("study?symbol=BTCUSDT&match=regulator").at("/path/0");
        String known = get("news?news_id=approval").at("/0/known_at").asText();
        JsonNode candle = get("candles?symbol=BTCUSDT&limit=1&from=" + known).get(0);

        assertThat(minute.path("horizon").asText()).isEqualTo("1m");
        assertThat(minute.at("/after/returns/count").asInt()).isEqualTo(1);
        assertThat(minute.at("/after/returns/mean").asDouble())
                .isCloseTo(
                        Math.log(candle.path("close").asDouble()
                                / candle.path("open").asDouble()),
                        within(1e-12));
        assertThat(dashboard.get("/api/study?symbol=BTCUSDT&match=halving").body())
                .contains("There are no headlines");
    }

    @Test
    void everyRouteInTheOpenApiDocumentAnswersWithTheColumnsThatItDescribes() throws IOException {
        JsonNode paths = json(dashboard.get("/q/openapi")).path("paths");
        assertThat(paths).hasSize(21).isEqualTo(get("openapi.json").path("paths"));
        for (Map.Entry<String, JsonNode> path : paths.properties()) {
            if (!path.getKey().equals("/api/stream")) {
                HttpResponse<String> reply = dashboard.get(path.getKey()
                        .replace("{name}", "country_stats")
                        .replace("/study", "/study?symbol=BTCUSDT")
                        .replace("/clusters", "/clusters?from=2019-01-01&to=2020-01-01"));
                assertThat(reply.statusCode()).as(path.getKey()).isEqualTo(200);
                JsonNode columns =
                        path.getValue().at("/get/responses/200/content/application~1json/schema/items/properties");
                if (!columns.isEmpty()) {
                    assertThat(json(reply).get(0).fieldNames())
                            .toIterable()
                            .containsExactlyElementsOf(columns::fieldNames);
                }
            }
        }
    }

    @Test
    void theStreamSendsEachClientTheChangesThatItAskedFor() {
        List<String> ether = new CopyOnWriteArrayList<>();
        List<String> everything = new CopyOnWriteArrayList<>();
        try (StreamClient narrow = listen("?symbol=ETHUSDT&width=1m", ether);
                StreamClient wide = listen("", everything)) {
            narrow.awaitStatus();
            wide.awaitStatus();
            TestDatabase.query(database.url(), """
                    update candles set revision = 7 where window_start = '2019-04-01T11:55Z';
                    update alerts set live = false""");

            await().atMost(PATIENCE).until(() -> count(everything, "candle", "\"revision\":7") == 6);
            await().atMost(PATIENCE).until(() -> count(ether, "alert", "\"live\":false") == 1);
            long polls = count(ether, "status", "");
            await().atMost(PATIENCE).until(() -> count(ether, "status", "") > polls + 1);
            assertThat(count(ether, "candle", "\"revision\":7")).isOne();
            assertThat(count(ether, "alert", "")).isOne();
            assertThat(count(ether, "news", "")).isZero();
        }
        await().atMost(PATIENCE).until(() -> dashboard.metric("tickweave_stream_clients") == 0);
    }

    @ParameterizedTest
    @CsvSource({"localhost:8080,200", "[::1]:8080,200", "rebound.example.com,403", "localhost.example.com:8080,403"})
    void onLoopbackAForeignHostIsRefused(String host, int status) throws IOException {
        for (String path : List.of("/", "/api/status", "/q/metrics")) {
            try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), dashboard.port())) {
                socket.getOutputStream()
                        .write(("GET " + path + " HTTP/1.1\r\nHost: " + host + "\r\nConnection: close\r\n\r\n")
                                .getBytes(UTF_8));
                assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8))
                        .startsWith("HTTP/1.1 " + status)
                        .contains("Content-Security-Policy: default-src 'none'");
            }
        }
    }

    @Test
    void nothingCanBePosted() {
        assertThat(dashboard.post("/api/candles").statusCode()).isEqualTo(405);
    }

    private static StreamClient listen(String query, List<String> events) {
        return StreamClient.open(dashboard.url("/api/stream" + query), (name, data) -> events.add(name + " " + data));
    }

    private static long count(List<String> events, String name, String part) {
        return events.stream()
                .filter(event -> event.startsWith(name + " ") && event.contains(part))
                .count();
    }

    private static JsonNode get(String route) throws IOException {
        HttpResponse<String> reply = dashboard.get("/api/" + route);
        assertThat(reply.statusCode()).as(reply.body()).isEqualTo(200);
        return json(reply);
    }
}
