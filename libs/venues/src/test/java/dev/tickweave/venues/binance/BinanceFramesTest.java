package dev.tickweave.venues.binance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.Origin;
import dev.tickweave.core.market.Side;
import dev.tickweave.core.market.Trade;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BinanceFramesTest {
    private static final String TRADE = """
            {"e":"trade","E":1790000000124,"s":"BTCUSDT","t":5000000001,"p":"80000.10","q":"0.002",\
            "T":1790000000123,"m":true,"M":false}""";
    private static final Instrument BTC = new Instrument("binance", "BTCUSDT");

    @Test
    void tradeIsTimedByTradeTimeAndSoldWhenTheBuyerMadeTheMarket() {
        Trade expected = new Trade(
                BTC,
                5_000_000_001L,
                5_000_000_001L,
                new BigDecimal("80000.10"),
                new BigDecimal("0.002"),
                Side.SELL,
                1_790_000_000_123_000L,
                Origin.LIVE);

        assertThat(parse(TRADE)).contains(expected);
        assertThat(parse("{\"stream\":\"btcusdt@trade\",\"data\":" + TRADE + "}"))
                .contains(expected);
        assertThat(parse(TRADE.replace("1790000000123", "1790000000123000"))).contains(expected);
    }

    @Test
    void aggregateStandsForItsTradeIdsAndNotItsOwn() {
        Trade trade = parse("""
                {"e":"aggTrade","s":"BTCUSDT","a":7,"p":"1.5","q":"9","f":100,"l":104,"T":1790000000123,"m":false}""").orElseThrow();

        assertThat(List.of(trade.id(), trade.count())).containsExactly(100L, 5L);
        assertThat(trade.side()).isEqualTo(Side.BUY);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{\"result\":null,\"id\":7}",
                "{\"stream\":\"!serverShutdown\",\"data\":{\"e\":\"serverShutdown\",\"E\":1}}",
                "{\"stream\":\"btcusdt@bookTicker\",\"data\":{\"u\":1,\"s\":\"BTCUSDT\",\"b\":\"1\",\"a\":\"2\"}}",
                "{\"e\":\"aggTrade\",\"s\":\"BTCUSDT\",\"a\":7,\"p\":\"0\",\"q\":\"0\",\"f\":-1,\"l\":-1,\"T\":1,\"m\":true}"
            })
    void otherFramesAndVoidedAggregatesHoldNoTrade(String frame) {
        assertThat(parse(frame)).isEmpty();
    }

    @Test
    void refusalNamesTheDamagedField() {
        assertThatThrownBy(() -> parse(TRADE.replace("80000.10", "8,0"))).hasMessage("p \"8,0\" is not a number");
        assertThatThrownBy(() -> parse(TRADE.replace("\"m\":true,", ""))).hasMessage("m is missing");
    }

    private static Optional<Trade> parse(String frame) {
        return BinanceFrames.parse(frame, Origin.LIVE);
    }
}
