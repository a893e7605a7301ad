package dev.tickweave.trades;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tickweave.core.market.Origin;
import dev.tickweave.core.market.Tick;
import dev.tickweave.core.market.TickJson;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.venues.binance.BinanceFrames;
import dev.tickweave.venues.coinbase.CoinbaseFrames;
import dev.tickweave.venues.yahoo.YahooFrames;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Whatever happens to a frame, its parser gives a tick that can be stored, nothing, or a one-line refusal. */
class DamagedFramesTest {
    private static final int TRIES = 4_000;
    private static final String BINANCE = """
            {"stream":"btcusdt@trade","data":{"e":"trade","E":1790000000124,"s":"BTCUSDT","t":5000000001,\
            "p":"80000.10000000","q":"0.00200000","T":1790000000123,"m":true,"M":true}}""";
    private static final String AGGREGATE = """
            {"e":"aggTrade","s":"ETHUSDT","a":7,"p":"1.5","q":"9","f":100,"l":104,"T":1790000000123,"m":false}""";
    private static final String COINBASE = """
            {"type":"match","trade_id":12,"product_id":"ETH-USD","price":"3000.5","size":"0.25","side":"sell",\
            "time":"2025-03-04T10:00:00.123456Z"}""";

    /** Symbol ABC, price 100, and a time. */
    private static final byte[] PRICING = HexFormat.of().parseHex("0a03414243150000c84218c0b095808a65");

    private static final List<String> SPLINTERS = List.of(
            "\"",
            "{",
            "}",
            "[",
            "]",
            ",",
            ":",
            "-",
            ".",
            "\\",
            "\n",
            "\0",
            "\uD800",
            "e999999999999",
            "e-99",
            "null",
            "NaN",
            "0",
            "99999999999999999999",
            "[".repeat(100));

    @ParameterizedTest
    @MethodSource("parsers")
    void damagedTextIsReadOrRefused(String frame, Function<String, Optional<? extends Tick>> parser) {
        assertThat(parser.apply(frame)).isPresent();
        Random random = new Random(frame.hashCode());
        assertSurvives(parser, Stream.generate(() -> damage(frame, random)));
    }

    @ParameterizedTest
    @MethodSource("parsers")
    void cutFrameNeverGivesAnotherTick(String frame, Function<String, Optional<? extends Tick>> parser) {
        for (int length = 0; length < frame.length(); length++) {
            try {
                assertThat(parser.apply(frame.substring(0, length))).isEqualTo(parser.apply(frame));
            } catch (RefusedException refusal) {
                assertThat(refusal.reason()).isNotBlank();
            }
        }
    }

    @Test
    void damagedProtobufIsReadOrRefused() {
        Random random = new Random(7);
        assertSurvives(frame -> YahooFrames.parse(frame, Origin.LIVE), Stream.generate(() -> {
            byte[] bytes = Arrays.copyOf(PRICING, 1 + random.nextInt(PRICING.length + 4));
            bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
            return Base64.getEncoder().encodeToString(bytes);
        }));
    }

    static Stream<Arguments> parsers() {
        Function<String, Optional<? extends Tick>> binance = frame -> BinanceFrames.parse(frame, Origin.LIVE);
        Function<String, Optional<? extends Tick>> coinbase = frame -> CoinbaseFrames.parse(frame, Origin.LIVE);
        Function<String, Optional<? extends Tick>> yahoo = frame -> YahooFrames.parse(frame, Origin.LIVE);
        String pricing = Base64.getEncoder().encodeToString(PRICING);
        return Stream.of(
                Arguments.of(BINANCE, binance),
                Arguments.of(AGGREGATE, binance),
                Arguments.of(COINBASE, coinbase),
                Arguments.of(pricing, yahoo),
                Arguments.of("{\"type\":\"pricing\",\"message\":\"" + pricing + "\"}", yahoo));
    }

    private static void assertSurvives(Function<String, Optional<? extends Tick>> parser, Stream<String> frames) {
        List<String> reasons = new ArrayList<>();
        frames.limit(TRIES).forEach(frame -> {
            try {
                parser.apply(frame)
                        .ifPresent(tick ->
                                assertThat(new TickJson(tick, null).toBytes()).isNotEmpty());
            } catch (RefusedException refusal) {
                reasons.add(refusal.reason());
            }
        });
        assertThat(reasons)
                .hasSizeGreaterThan(TRIES / 4)
                .noneMatch(reason -> reason.isBlank() || reason.contains("\n"));
    }

    private static String damage(String frame, Random random) {
        StringBuilder text = new StringBuilder(frame);
        for (int blows = 1 + random.nextInt(2); blows > 0; blows--) {
            int at = random.nextInt(text.length());
            String splinter = random.nextBoolean() ? "" : SPLINTERS.get(random.nextInt(SPLINTERS.size()));
            text.replace(at, at + random.nextInt(4), splinter);
        }
        return text.toString();
    }
}
