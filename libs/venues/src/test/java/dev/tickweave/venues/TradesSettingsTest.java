package dev.tickweave.venues;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tickweave.core.settings.SettingException;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.venues.protocol.Hosts;
import dev.tickweave.venues.protocol.TradeFeed;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TradesSettingsTest {
    @Test
    void defaultsAreTheTwoExchanges() {
        assertThat(feeds(Map.of()).stream().map(feed -> feed.socketUrl().toString()))
                .containsExactly(
                        "wss://stream.binance.com:9443/stream?streams=btcusdt@trade/ethusdt@trade&timeUnit=MICROSECOND",
                        "wss://ws-feed.exchange.coinbase.com");
    }

    @Test
    void barredRegionMovesOnceToTheMarketDataHosts() {
        Hosts hosts = feeds(Map.of()).get(0).hosts();

        assertThat(hosts.divert())
                .contains("Binance refuses this region (HTTP 451). Using data-stream.binance.vision instead");
        assertThat(hosts.rest()).hasHost("data-api.binance.vision");
        assertThat(hosts.divert()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"TICKWEAVE_BINANCE_WS_URL, ws://127.0.0.1:9", "TICKWEAVE_BINANCE_REST_URL, http://127.0.0.1:9"})
    void ownAddressNeverFallsBackToAPublicHost(String name, String address) {
        assertThat(feeds(Map.of(name, address)).get(0).hosts().divert()).isEmpty();
    }

    @Test
    void ownSocketIsNeverRefilledFromThePublicApi() {
        Hosts hosts = feeds(Map.of("TICKWEAVE_BINANCE_WS_URL", "ws://127.0.0.1:9"))
                .get(0)
                .hosts();

        assertThatThrownBy(hosts::rest)
                .hasMessage("TICKWEAVE_BINANCE_WS_URL is set, but TICKWEAVE_BINANCE_REST_URL is not");
    }

    @ParameterizedTest
    @CsvSource({
        "TICKWEAVE_BINANCE_SYMBOLS, BTC/USDT",
        "TICKWEAVE_COINBASE_SYMBOLS, BTC-USD ETH-USD",
        "TICKWEAVE_YAHOO_SYMBOLS, ','",
        "TICKWEAVE_BINANCE_WS_URL, https://example.invalid",
        "TICKWEAVE_COINBASE_REST_URL, http://example.invalid:port",
        "TICKWEAVE_SILENCE_LIMIT, 1s"
    })
    void wrongSettingIsNamed(String name, String value) {
        assertThatThrownBy(() -> feeds(Map.of(name, value)))
                .isInstanceOf(SettingException.class)
                .hasMessageStartingWith(name);
    }

    private static List<TradeFeed> feeds(Map<String, String> variables) {
        return TradesSettings.from(new Settings(variables)).feeds();
    }
}
