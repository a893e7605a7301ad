package dev.tickweave.recordings;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tickweave.core.candle.ReportedCandle;
import dev.tickweave.core.candle.Width;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.core.signal.Signal;
import dev.tickweave.core.signal.SignalJson;
import dev.tickweave.core.time.Micros;
import dev.tickweave.recordings.text.Spelling;
import dev.tickweave.testkit.Samples;
import java.time.Clock;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CandleFilesTest extends Scratch {
    private static final String KLINES = """
            1704067200000,10.0,12,9,11,5,1704067499999,52.5,7,2,21,0
            1704067500000,11,11,10,10.5,1,1704067799999,10.5,1,0,0,0
            """;
    private static final List<String> TWO =
            List.of("5m 2024-01-01T00:00:00Z 10 12 9 11 5", "5m 2024-01-01T00:05:00Z 11 11 10 10.5 1");

    @ParameterizedTest
    @ValueSource(
            strings = {
                KLINES,
                "open_time,open,high,low,close,volume,close_time,quote_volume,count,taker_buy_volume,taker_buy_quote_volume,ignore\n"
                        + KLINES,
                "1704067200000000,10,12,9,11,5,1704067499999999,52.5,7,2,21,0\n1704067500000000,11,11,10,10.5,1,1704067799999999,10.5,1,0,0,0",
                "1704067200000,10,12,9,11,5\n1704067500000,11,11,10,10.5,1",
                "1704067200,10,12,9,11,5,7\n1704067500,11,11,10,10.5,1,1",
                "[[1704067200000,10.0,12,9,11,5],[1704067500000,11,11,10,10.5,1]]",
                "[1704067200000,10.0,12,9,11,5]\n[1704067500000,11,11,10,10.5,1]",
                "[[1704067200,9,12,10,11,5],[1704067500,10,11,11,10.5,1]]",
                "[[1704067200000,\"10\",\"12\",\"9\",\"11\",\"5\",1704067499999,\"52.5\",7,\"2\",\"21\",\"0\"],\n"
                        + "[1704067500000,\"11\",\"11\",\"10\",\"10.5\",\"1\",1704067799999,\"10.5\",1,\"0\",\"0\",\"0\"]]",
                "Date,Time,Open,High,Low,Close,Volume\n2024-01-01,00:00,10,12,9,11,5\n2024-01-01,00:05,11,11,10,10.5,1",
                ",open,high,low,close,volume\n2024-01-01 00:00:00+00:00,10,12,9,11,5\n2024-01-01 00:05:00+00:00,11,11,10,10.5,1",
                "time;close;low;high;open;vol\n2024-01-01 00:00;11;9;12;10;5\n2024-01-01 00:05;10,5;10;11;11;1",
                "unix,date,open,high,low,close,Volume BTC,Volume USDT\n1704067200,x,10,12,9,11,5,52.5\n1704067500,x,11,11,10,10.5,1,10.5",
                "{\"t\":1704067200,\"o\":10,\"h\":12,\"l\":9,\"c\":11,\"v\":5}\n{\"t\":1704067500,\"o\":11,\"h\":11,\"l\":10,\"c\":10.5,\"v\":1}",
                "{\"t\":[1704067200,1704067500],\"o\":[10,11],\"h\":[12,11],\"l\":[9,10],\"c\":[11,10.5],\"v\":[5,1]}",
                "{\"columns\":[\"open\",\"high\",\"low\",\"close\",\"volume\"],\"index\":[1704067200000,1704067500000],"
                        + "\"data\":[[10,12,9,11,5],[11,11,10,10.5,1]]}",
            })
    void everyLayoutGivesTheSameCandles(String content) {
        assertThat(candles("BTCUSDT.txt", content)).isEqualTo(TWO);
    }

    @Test
    void klinesKeepTheirOtherColumnsAndReadBackFromInspect() {
        List<TopicRecord> records = records("BTCUSDT.csv", KLINES.getBytes(UTF_8));
        ReportedCandle first = records.get(0).candle();

        assertThat(Arrays.asList(first.toRow()).subList(10, 14).toString()).isEqualTo("[52.5, 2, 7, null]");
        assertThat(records("again.jsonl", String.join("\n", lines(records)).getBytes(UTF_8))
                        .get(0)
                        .candle())
                .isEqualTo(first);
    }

    @Test
    void aCandleThatBreaksARuleIsADeadLetterAndTheRestGoOn() {
        long forming = Width.M5.floor(Micros.now(Clock.systemUTC())) / Micros.MILLI + 300_000;
        List<String> found = candles("BTCUSDT.csv", """
                1704067200000,10,12,9,11,5
                1704067500000,10,9,12,11,5
                1704067800000,10,12,9,11,5
                1704068160000,10,12,9,11,5
                1704068400000,10,12,9,11,-5
                1704068700000,13,12,9,11,5
                %d,10,12,9,11,5
                """.formatted(forming));

        assertThat(found).hasSize(7);
        assertThat(found.get(1)).isEqualTo("high 9 is under low 12");
        assertThat(found.get(2)).startsWith("5m 2024-01-01T00:10:00Z");
        assertThat(found.get(3)).contains("00:16:00Z is off the grid of 5m");
        assertThat(found.get(4)).contains("volume -5");
        assertThat(found.get(5)).contains("is not between low 9 and high 12");
        assertThat(found.get(6)).endsWith("is unfinished");
    }

    @Test
    void aWidthThatTheDataDoesNotShowComesFromTheNameOrTheFlag() {
        String one = "time,open,high,low,close\n2024-01-01,1,1,1,1";

        assertThat(refusal(one)).contains("add --width");
        assertThat(candles("BTCUSDT-4h.csv", one)).singleElement().asString().startsWith("4h ");
        assertThat(refusal(one + "\n2024-01-08,1,1,1,1\n2024-01-15,1,1,1,1")).contains("168h apart");
        options = new ReadOptions(null, null, Width.D1, Spelling.DETECT);
        assertThat(candles("BTCUSDT-4h.csv", one)).singleElement().asString().startsWith("1d ");
        assertThat(refusal(KLINES)).contains("5m wide, not 1d");
    }

    @Test
    void aDamagedCellNamesItsLine() {
        assertThat(refusal(KLINES.replace("10.5,1,17", "ten,1,17"))).contains("line 2", "close \"ten\"");
    }

    @Test
    void anExportedCandleThatWasNotWholeDoesNotComeBackAsReported() {
        assertThat(candles("export.csv", """
                venue,symbol,width,window_start,open,high,low,close,status
                binance,BTCUSDT,1m,2024-01-01T00:00:00Z,1,1,1,1,partial
                binance,BTCUSDT,1h,2024-01-01T01:00:00Z,1,1,1,1,complete
                """))
                .containsExactly(
                        "the 1m candle of 2024-01-01T00:00:00Z is unfinished", "1h 2024-01-01T01:00:00Z 1 1 1 1 null");
    }

    @Test
    void binancesOutageIsNoted() {
        List<TopicRecord> march = records(Samples.path("history/BTCUSDT-5m-2023-03.csv.gz"));

        assertThat(march).hasSize(31 * 288 - 16).allMatch(record -> record.candle() != null);
        assertThat(summary.notes())
                .singleElement()
                .asString()
                .endsWith("has 16 missing 5m candles of BTCUSDT, from 2023-03-24T12:40:00Z to 2023-03-24T14:00:00Z");
    }

    @Test
    void krakensLastCandleIsUnfinished() {
        List<TopicRecord> reply = records(Samples.path("kraken/rest_ohlc_XBTUSDT_20251110.json.gz"));

        assertThat(reply).hasSize(721);
        assertThat(reply.subList(0, 720))
                .allMatch(record -> record.candle().instrument().venue().equals("kraken"));
        assertThat(describe(reply.get(720))).endsWith("is unfinished");
    }

    @Test
    void freqtradesCandlesAreAllRead() {
        assertThat(records(Samples.path("binance_dumps/XRP_ETH-1m.json")))
                .hasSize(3_560)
                .allMatch(record -> record.candle().width() == Width.M1
                        && record.instrument().symbol().equals("XRPETH"));
    }

    private List<String> candles(String name, String content) {
        return records(name, content.getBytes(UTF_8)).stream()
                .map(CandleFilesTest::describe)
                .toList();
    }

    /** What the enricher makes of the record: a candle, or the reason for a dead letter. */
    private static String describe(TopicRecord record) {
        try {
            ReportedCandle candle = ((Signal.Reported) SignalJson.read(record.value()))
                    .candles()
                    .get(0);
            return Stream.of(
                            candle.width().label(),
                            Micros.toIso(candle.startMicros()),
                            candle.open(),
                            candle.high(),
                            candle.low(),
                            candle.close(),
                            candle.volume())
                    .map(String::valueOf)
                    .collect(Collectors.joining(" "));
        } catch (RefusedException e) {
            return e.reason();
        }
    }
}
