package dev.tickweave.venues.coinbase;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.Origin;
import dev.tickweave.core.market.Side;
import dev.tickweave.core.market.Trade;
import dev.tickweave.testkit.Samples;
import java.math.BigDecimal;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CoinbaseFramesTest {
    @Test
    void matchNamesTheMakerSoTheAggressorIsTheOtherSide() {
        assertThat(CoinbaseFrames.parse("""
                {"type":"match","trade_id":12,"product_id":"ETH-USD","price":"3000.5","size":"0.25","side":"sell",\
                "time":"2025-03-04T10:00:00.123456789Z"}""", Origin.LIVE))
                .contains(new Trade(
                        new Instrument("coinbase", "ETH-USD"),
                        12,
                        12,
                        new BigDecimal("3000.5"),
                        new BigDecimal("0.25"),
                        Side.BUY,
                        1_741_082_400_123_456L,
                        Origin.LIVE));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{\"type\":\"ticker\",\"product_id\":\"ETH-USD\",\"price\":\"3000\"}",
                "{\"type\":\"something_new\"}"
            })
    void barePricesAndUnknownTypesHoldNoTrade(String frame) {
        assertThat(CoinbaseFrames.parse(frame, Origin.LIVE)).isEmpty();
    }

    @Test
    void everyRecordedTickerIsTheSameTradeAsItsMatch() {
        List<Trade> trades = Samples.lines("coinbase_ws/exchange_20210417.txt.gz").stream()
                .filter(line -> !line.isEmpty() && !line.startsWith("wss://"))
                .flatMap(line -> CoinbaseFrames.parse(line.substring(line.indexOf('{')), Origin.REPLAY).stream())
                .toList();

        assertThat(trades).hasSize(214);
        assertThat(Set.copyOf(trades)).hasSize(107);
    }
}
