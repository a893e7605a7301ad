package dev.tickweave.cli.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tickweave.testkit.Samples;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.NavigableMap;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One replay of dumps and captures from three venues, checked against answers from outside. */
@Tag("slow")
class ReplayDumpsIT {
    @TempDir
    static Path folder;

    private static String summary;
    private static List<JsonNode> candles;

    @BeforeAll
    static void replay() {
        summary = Launch.output(
                folder,
                "replay",
                Samples.path("binance_dumps/XRP_ETH-trades.json.gz"),
                Samples.path(Klines.TRADES_OF_2019),
                Samples.path("newsapi/everything_bitcoin_2024-08.json"),
                Samples.path("coinbase_ws/exchange_20210417.txt.gz"),
                Samples.path("yahoo/pricing_messages.jsonl"),
                Samples.path("fred/api_observations_GDP_all_vintages.json"));
        candles = Launch.export(folder, "candles");
    }

    @Test
    void allFiveMinuteCandlesEqualBinancesOwnAndOnlyTheEdgesArePartial() {
        NavigableMap<Instant, JsonNode> bars = Klines.candles(candles, "BTCUSDT", "5m");

        Klines.assertAllOf2019EqualBinance(candles);
        List<String> statuses =
                bars.values().stream().map(bar -> bar.get("status").asText()).toList();
        assertThat(statuses).startsWith("partial").endsWith("partial");
        assertThat(statuses.subList(1, 191)).containsOnly("complete");
    }

    @Test
    void aggregateTradesGiveEveryBarOfTheirReferenceFile() {
        NavigableMap<Instant, JsonNode> bars = Klines.candles(candles, "XRPETH", "1m");
        List<String> columns = List.of("open", "high", "low", "close", "volume");

        assertThat(bars).hasSize(2_469);
        for (JsonNode expected : Launch.json(Launch.read(Samples.path("binance_dumps/XRP_ETH-1m.json")))) {
            JsonNode bar = bars.get(Instant.ofEpochMilli(expected.get(0).asLong()));
            assertThat(bar != null).isEqualTo(expected.get(5).asDouble() > 0);
            for (int i = 0; bar != null && i < columns.size(); i++) {
                assertThat(bar.get(columns.get(i)).decimalValue())
                        .as("%s of %s", columns.get(i), expected)
                        .isEqualByComparingTo(expected.get(i + 1).decimalValue());
            }
        }
    }

    @Test
    void eachCoinbaseTradeCountsOnceThoughMostArriveTwice() {
        assertThat(Launch.export(folder, "enriched_trades", "--from", "2021-04-17", "--to", "2021-04-18"))
                .extracting(trade -> trade.get("symbol").asText() + trade.get("trade_id"))
                .hasSize(107)
                .doesNotHaveDuplicates();
    }

    @Test
    void yahooQuotesBecomeSampledCandlesAtTheirStatedPrice() {
        JsonNode bar = Klines.candles(candles, "BTC-USD", "1m").get(Instant.ofEpochMilli(1736509140000L));

        assertThat(bar.get("status").asText()).isEqualTo("sampled");
        assertThat(bar.get("avg_price").asDouble()).isCloseTo(94745.08, within(0.01));
        assertThat(bar.get("volume").isNull()).isTrue();
    }

    @Test
    void gdpIsTheValueKnownOnTheDayAndNotALaterRevision() {
        assertThat(Launch.export(folder, "enriched_trades", "--symbol", "btcusdt"))
                .hasSize(136_612)
                .extracting(trade -> trade.get("macro").get("GDP").asDouble())
                .containsOnly(20865.14);
    }

    @Test
    void theAuditIsClean() {
        assertThat(Launch.output(folder, "audit")).contains("rows compared with PostgreSQL", "No differences");
    }

    @Test
    void theSummaryCountsWhatWasStored() {
        assertThat(summary)
                .contains("136,612 records")
                .containsPattern(String.format(Locale.ROOT, "candles +%,d rows", candles.size()));
    }
}
