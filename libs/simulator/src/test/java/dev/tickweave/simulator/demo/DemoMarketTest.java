package dev.tickweave.simulator.demo;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tickweave.core.market.Trade;
import dev.tickweave.core.time.Micros;
import dev.tickweave.simulator.Tape;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DemoMarketTest {
    private static final Instant NOON = Instant.parse("2026-03-04T12:00:00Z");

    @TempDir
    Path folder;

    @Test
    void historyIsThreeHoursOfUnbrokenIds() {
        try (DemoMarket market = startAt(NOON)) {
            List<Trade> history = market.history().toList();

            assertThat(history).hasSizeBetween(45_000, 49_000);
            assertThat(Micros.toInstant(history.get(0).timeMicros()))
                    .isBetween("2026-03-04T09:00:00Z", "2026-03-04T09:00:02Z");
            assertThat(history.stream().collect(Collectors.groupingBy(Trade::instrument)))
                    .hasSize(6)
                    .allSatisfy(
                            (instrument, trades) -> assertThat(Tape.of(trades).lastId())
                                    .isEqualTo(trades.get(0).id() + trades.size() - 1));
        }
    }

    @Test
    void showSpikesBitcoinAndLaterRunsAgreeOnEveryTrade() {
        try (DemoMarket first = startAt(NOON)) {
            first.beginShow();
        }
        List<Trade> second;
        try (DemoMarket market = startAt(NOON.plusSeconds(60))) {
            second = market.history().toList();
        }
        try (DemoMarket third = startAt(NOON.plusSeconds(600))) {
            assertThat(third.history().limit(second.size())).containsExactlyElementsOf(second);
        }

        assertThat(bitcoinAt(second, 12) / bitcoinAt(second, 2)).isBetween(0.997, 1.003);
        assertThat(bitcoinAt(second, 18) / bitcoinAt(second, 12)).isGreaterThan(1.012);
    }

    @Test
    void feedAndFredShowOnlyWhatIsKnownNow() throws IOException {
        try (DemoMarket market = startAt(NOON)) {
            market.beginShow();
            assertThat(get(market, "TICKWEAVE_RSS_URLS", "")).contains("<item>").doesNotContain("central bank");
            assertThat(get(market, "TICKWEAVE_FRED_URL", "/graph/fredgraph.csv?id=UNRATE"))
                    .startsWith("observation_date,UNRATE\n2025-04-01,")
                    .contains("2025-12-01,")
                    .doesNotContain("2026-02-01");
        }
        try (DemoMarket market = startAt(NOON.plusSeconds(2))) {
            assertThat(get(market, "TICKWEAVE_RSS_URLS", "")).contains("central bank");
        }
    }

    private DemoMarket startAt(Instant now) {
        return DemoMarket.start(folder, Clock.fixed(now, ZoneOffset.UTC));
    }

    private static double bitcoinAt(List<Trade> trades, int secondsPastNoon) {
        return trades.stream()
                .filter(trade -> trade.instrument().key().equals("binance:BTCUSDT"))
                .filter(trade -> trade.timeMicros() <= Micros.of(NOON.plusSeconds(secondsPastNoon)))
                .reduce((earlier, later) -> later)
                .orElseThrow()
                .price()
                .doubleValue();
    }

    private static String get(DemoMarket market, String variable, String path) throws IOException {
        try (InputStream body =
                URI.create(market.environment().get(variable) + path).toURL().openStream()) {
            return new String(body.readAllBytes(), UTF_8);
        }
    }
}
