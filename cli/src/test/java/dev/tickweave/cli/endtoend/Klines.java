package dev.tickweave.cli.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tickweave.testkit.Samples;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Compares candles with the venue's own. */
final class Klines {
    static final String TRADES_OF_2019 = "binance_dumps/BTCUSDT-trades-2019-04-01-head.csv.gz";

    /** Our columns, and where each is in a row of Binance's kline files. */
    private static final Map<String, Integer> BINANCE_COLUMNS = Map.of(
            "open",
            1,
            "high",
            2,
            "low",
            3,
            "close",
            4,
            "volume",
            5,
            "quote_volume",
            7,
            "trade_count",
            8,
            "taker_buy_volume",
            9);

    private Klines() {}

    /** One instrument's candles of one width, by their start. */
    static NavigableMap<Instant, JsonNode> candles(List<JsonNode> rows, String symbol, String width) {
        NavigableMap<Instant, JsonNode> candles = new TreeMap<>();
        for (JsonNode row : rows) {
            if (row.get("symbol").asText().equals(symbol)
                    && row.get("width").asText().equals(width)) {
                assertThat(candles.put(Instant.parse(row.get("window_start").asText()), row))
                        .isNull();
            }
        }
        return candles;
    }

    static void assertEqualToBinance(Map<Instant, JsonNode> candles, String klineSample) {
        Map<Instant, String[]> klines = Samples.lines(klineSample).stream()
                .map(line -> line.split(",", -1))
                .collect(Collectors.toMap(cells -> Instant.ofEpochMilli(Long.parseLong(cells[0])), cells -> cells));
        candles.forEach((start, candle) -> BINANCE_COLUMNS.forEach(
                (column, index) -> assertThat(candle.get(column).decimalValue())
                        .as("%s at %s", column, start)
                        .isEqualByComparingTo(klines.get(start)[index])));
    }

    static void assertAllOf2019EqualBinance(List<JsonNode> rows) {
        Map<Instant, JsonNode> bars = candles(rows, "BTCUSDT", "5m").headMap(Instant.parse("2020-01-01T00:00:00Z"));
        assertThat(bars).hasSize(192);
        assertEqualToBinance(bars, "binance_dumps/BTCUSDT-5m-2019-04-01-head.csv");
    }

    /** The two five-minute bars that the 2024 capture holds whole. */
    static void assertCaptureEqualsBinance(List<JsonNode> rows) {
        Map<Instant, JsonNode> whole = candles(rows, "BTCUSDT", "5m")
                .subMap(Instant.parse("2024-08-08T23:55:00Z"), Instant.parse("2024-08-09T00:05:00Z"));
        assertThat(whole.values())
                .extracting(candle -> candle.get("status").asText())
                .containsExactly("complete", "complete");
        assertEqualToBinance(whole, "binance_dumps/BTCUSDT-5m-2024-08-08_09.csv");
    }

    /** The trade frames of captures, as the venue sent them. */
    static List<String> tradeFrames(List<String> captures) {
        return captures.stream()
                .flatMap(capture -> Samples.lines(capture).stream())
                .filter(line -> line.contains("@trade"))
                .map(line -> line.substring(line.indexOf(' ') + 1))
                .toList();
    }
}
