package dev.tickweave.cli.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tickweave.testkit.Samples;
import dev.tickweave.testkit.TestDatabase;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/** A live capture with real news and macro files, and then further replays into the same folder. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@Tag("slow")
class ReplayCaptureIT {
    private static final List<String> CAPTURES = List.of(
            "binance_ws/btcusdt_20240809.gz", "binance_ws/ethusdt_20240808.gz", "binance_ws/btcusdt_20240808.gz");

    /** The second is known well after it was published; the last is five minutes, exactly, before the first trade. */
    private static final String OWN_ARTICLES = """
            {"title":"Bitcoin jumps on fund inflows","published_at":"2024-08-08T23:56:00Z","source":"Test"}
            {"title":"Bitcoin slips after outage","published_at":"2024-08-08T23:58:00Z","known_at":"2024-08-09T00:01:30Z","source":"Test"}
            {"title":"Ethereum upgrade goes live","published_at":"2024-08-08T23:59:10Z","source":"Test"}
            {"title":"=Bitcoin miners, \\"steady\\"","published_at":"2024-08-08T23:49:15.342Z","source":"Test"}
            """;

    @TempDir
    static Path folder;

    private static List<Object> replay;
    private static List<CapturedTrade> trades;
    private static List<Story> stories;
    private static List<JsonNode> enriched;

    private record CapturedTrade(String symbol, long id, Instant time) {
        String key() {
            return symbol + " " + id;
        }
    }

    private record Story(String id, Instant published, Instant known, Set<String> assets) {
        boolean isAbout(CapturedTrade trade) {
            return assets.contains("*") || assets.contains(trade.symbol().substring(0, 3));
        }
    }

    @BeforeAll
    static void replay() throws IOException {
        replay = new ArrayList<>(List.of("replay"));
        CAPTURES.forEach(capture -> replay.add(Samples.path(capture)));
        replay.add(Samples.path(CAPTURES.get(0)));
        replay.add(Files.writeString(folder.resolve("articles.jsonl"), OWN_ARTICLES));
        replay.add(Samples.path("newsapi/everything_bitcoin_2024-08.json"));
        replay.add(Samples.path("fred/DGS10_new_header.csv"));
        replay.add(Samples.path("fred/api_observations_GDP_all_vintages.json"));
        Launch.output(folder, replay.toArray());

        trades = Klines.tradeFrames(CAPTURES).stream()
                .map(frame -> Launch.json(frame).get("data"))
                .map(data -> new CapturedTrade(
                        data.get("s").asText(),
                        data.get("t").asLong(),
                        Instant.ofEpochMilli(data.get("T").asLong())))
                .toList();
        stories = Launch.export(folder, "news").stream()
                .map(ReplayCaptureIT::story)
                .toList();
        enriched = Launch.export(folder, "enriched_trades");
    }

    @Test
    @Order(1)
    void theWholeBarsEqualBinancesOwnThoughAFileWasGivenTwice() {
        Klines.assertCaptureEqualsBinance(Launch.export(folder, "candles"));
    }

    @Test
    @Order(1)
    void eachTradeCarriesTheLastArticleKnownAtItsTime() {
        Map<String, String> expected = new HashMap<>();
        for (CapturedTrade trade : trades) {
            Optional<Story> last = stories.stream()
                    .filter(story -> story.isAbout(trade) && !story.known().isAfter(trade.time()))
                    .filter(story -> !story.known().isBefore(trade.time().minus(Duration.ofHours(24))))
                    .max(Comparator.comparing(Story::known).thenComparing(Story::published));
            expected.put(trade.key(), last.map(Story::id).orElse("null"));
        }

        assertThat(stories).hasSize(104);
        assertThat(new HashSet<>(expected.values())).hasSizeGreaterThanOrEqualTo(5);
        assertSame(
                enriched.stream().map(row -> key(row) + " " + row.get("news_id").asText()),
                expected.entrySet().stream().map(entry -> entry.getKey() + " " + entry.getValue()));
    }

    @Test
    @Order(1)
    void pairsAreEveryTradeAndArticleWithinFiveMinutesInclusive() {
        List<String> expected = trades.stream()
                .flatMap(trade -> stories.stream()
                        .filter(story -> story.isAbout(trade))
                        .filter(story -> Duration.between(story.published(), trade.time())
                                        .abs()
                                        .compareTo(Duration.ofMinutes(5))
                                <= 0)
                        .map(story -> trade.key() + " " + story.id()))
                .toList();

        assertThat(expected).hasSizeGreaterThan(trades.size());
        assertSame(
                Launch.export(folder, "trade_news_pairs").stream()
                        .map(row -> key(row) + " " + row.get("news_id").asText()),
                expected.stream());
    }

    @Test
    @Order(1)
    void eachTradeCarriesTheMacroValuesKnownAtItsTime() {
        List<JsonNode> releases = Launch.export(folder, "macro");
        // Trades between the same two releases have the same answer.
        NavigableSet<Instant> changes =
                releases.stream().map(row -> time(row, "known_at")).collect(Collectors.toCollection(TreeSet::new));
        Map<Instant, Map<String, Double>> answers = new HashMap<>();

        for (JsonNode trade : enriched) {
            Map<String, Double> carried = new HashMap<>();
            trade.get("macro")
                    .properties()
                    .forEach(e -> carried.put(e.getKey(), e.getValue().asDouble()));
            assertThat(carried)
                    .isEqualTo(answers.computeIfAbsent(
                            changes.floor(time(trade, "trade_time")), at -> knownAt(releases, at)));
        }
        assertThat(answers.values())
                .isNotEmpty()
                .allSatisfy(answer -> assertThat(answer).containsOnlyKeys("GDP", "DGS10"));
    }

    @Test
    @Order(1)
    void aHeadlineCannotRunAsAFormulaInAnExport() {
        assertThat(Launch.output(folder, "export", "news")).contains(",\"'=Bitcoin miners, \"\"steady\"\"\",");
    }

    @Test
    @Order(2)
    void replayingAgainChangesNoTableButRawTrades() {
        var before = LakeRows.read(folder.resolve("data/lake")).tables();

        assertThat(Launch.output(folder, replay.toArray())).contains("Nothing in them was new");

        var after = LakeRows.read(folder.resolve("data/lake")).tables();
        assertThat(after.remove("raw_trades"))
                .hasSize(2 * before.remove("raw_trades").size());
        before.forEach((table, rows) -> LakeRows.assertSame(
                table,
                after.get(table).stream().map(Object::toString),
                rows.stream().map(Object::toString)));
    }

    @Test
    @Order(3)
    void replayingAnEarlierYearLosesNothingAndStatusSaysWhatWouldFillTheHole() {
        Path dump = Samples.path(Klines.TRADES_OF_2019);
        try (Launch served = Launch.start(folder, Map.of(), "replay", dump, "--serve", "--port", 0)) {
            String postgres =
                    served.awaitReady(folder.resolve("data")).get("postgres").asText();
            List<JsonNode> candles = Launch.export(folder, "candles");

            Klines.assertAllOf2019EqualBinance(candles);
            Klines.assertCaptureEqualsBinance(candles);
            assertSame(
                    Launch.export(folder, "enriched_trades", "--from", "2024-01-01").stream()
                            .map(JsonNode::toString),
                    enriched.stream().map(JsonNode::toString));
            assertThat(TestDatabase.query(
                            postgres, "SELECT count(*) FROM enriched_trades UNION ALL SELECT count(*) FROM candles"))
                    .extracting(row -> row.get("count"))
                    .containsExactlyInAnyOrder(136_612L + trades.size(), (long) candles.size());
            served.signalGroup("TERM").exitsWith(0).leavesNoProcess();
        }

        assertThat(Launch.output(folder, "status"))
                .contains("Nothing is running", "1 open hole", "/monthly/trades/BTCUSDT/BTCUSDT-trades-2019-04.zip")
                .contains("BTCUSDT-trades-2024-07.zip (64 files)", "BTCUSDT-trades-2024-08-08.zip (8 files)");
    }

    private static Map<String, Double> knownAt(List<JsonNode> releases, Instant moment) {
        Map<String, Double> known = new HashMap<>();
        releases.stream()
                .filter(row -> !time(row, "known_at").isAfter(moment))
                .sorted(Comparator.comparing((JsonNode row) -> row.get("date").asText())
                        .thenComparing(row -> time(row, "known_at")))
                .forEachOrdered(row -> known.put(
                        row.get("indicator").asText(), row.get("value").asDouble()));
        return known;
    }

    private static void assertSame(Stream<String> actual, Stream<String> expected) {
        LakeRows.assertSame("the table", actual, expected);
    }

    private static Story story(JsonNode row) {
        Set<String> assets = new HashSet<>();
        row.get("assets").forEach(asset -> assets.add(asset.asText()));
        return new Story(row.get("news_id").asText(), time(row, "published_at"), time(row, "known_at"), assets);
    }

    private static String key(JsonNode row) {
        return row.get("symbol").asText() + " " + row.get("trade_id");
    }

    private static Instant time(JsonNode row, String column) {
        return Instant.parse(row.get(column).asText());
    }
}
