package dev.tickweave.venues;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tickweave.core.json.Labels;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.InstrumentSpec;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.settings.Source;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VenuesTest {
    @ParameterizedTest
    @CsvSource(textBlock = """
            kraken,           XXBTZUSD,          BTC/USD BTC USD spot 1 false
            kraken,           XBT/USD,           BTC/USD BTC USD spot 1 false
            kraken,           XETHXXBT,          ETH/BTC ETH BTC spot 1 false
            kraken,           USDTZUSD,          USDT/USD USDT USD spot 1 false
            kraken,           SHIBUSD,           SHIB/USD SHIB USD spot 1 false
            kraken,           XDGUSD,            DOGE/USD DOGE USD spot 1 false
            binance,          BTCUSD_PERP,       BTCUSD_PERP BTC USD perpetual 100 true
            binance,          BTCUSDT-PERP,      BTCUSDT-PERP BTC USDT perpetual 1 false
            BINANCE_FUTURES,  ETH-USDT-PERP,     ETHUSDT ETH USDT perpetual 1 false
            binanceusdm,      BTC/USDT:USDT-240628, BTCUSDT_240628 BTC USDT future 1 false
            binance-delivery, BNBUSD_240628,     BNBUSD_240628 BNB USD future 10 true
            okex-swap,        BTC/USDT:USDT,     BTC-USDT-SWAP BTC USDT perpetual 0.01 false
            okx,              IRYS-USDT-SWAP,    IRYS-USDT-SWAP IRYS USDT perpetual null false
            okx-archive,      UNI-USD-SWAP,      UNI-USD-SWAP UNI USD perpetual 10 true
            bybit,            BTCUSD,            BTCUSD BTC USD perpetual 1 true
            bybit,            BTCUSDH25,         BTCUSDH25 BTC USD future 1 true
            deribit,          BTC-PERPETUAL,     BTC-PERPETUAL BTC USD perpetual 1 true
            deribit,          SOL_USDC-PERPETUAL, SOL_USDC-PERPETUAL SOL USDC perpetual 1 false
            deribit,          BTC-27JUN25-60000-C, BTC-27JUN25-60000-C BTC BTC option 1 false
            hyperliquid,      BTC,               BTC BTC USDC perpetual 1 false
            bitmex,           XBTUSD,            XBTUSD BTC USD perpetual null false
            gemini,           ETHUSD,            ETHUSD ETH USD spot 1 false
            """)
    void namingRulesSayWhatAnInstrumentIs(String venue, String symbol, String expected) {
        InstrumentSpec spec = Venues.describe(Venues.named(venue).instrument(symbol));

        assertThat(String.join(
                        " ",
                        spec.instrument().symbol(),
                        spec.base(),
                        spec.quote(),
                        Labels.of(spec.kind()),
                        "" + spec.contractSize(),
                        "" + spec.inverse()))
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource({
        "XBT/USD,BTC",
        "BTCUSD_PERP,BTC",
        "BTCUSDT-PERP,BTC",
        "BTCPERP,BTC",
        "STETH-PERP,STETH",
        "1000PEPEUSDT,PEPE",
        "1INCHUSDT,1INCH"
    })
    void everySpellingGetsItsAssetsNews(String symbol, String asset) {
        assertThat(new Instrument("any", symbol).asset()).isEqualTo(asset);
    }

    @Test
    void settingsNameFeedsByTheRegistry() {
        Settings settings = new Settings(Map.of(
                Source.SETTING,
                "kraken,binance-futures,okx,bybit-spot",
                "TICKWEAVE_KRAKEN_SYMBOLS",
                "XBTUSD",
                "TICKWEAVE_BINANCE_FUTURES_SYMBOLS",
                "btcusdt",
                "TICKWEAVE_OKX_WS_URL",
                "wss://example.test/ws/v5/public"));

        assertThat(Venues.feeds(settings))
                .map(feed -> feed.instruments().get(0).key() + " " + feed.socketUrl())
                .containsExactly(
                        "kraken:BTC/USD wss://ws.kraken.com/v2",
                        "binance-futures:BTCUSDT wss://fstream.binance.com/market/stream?streams=btcusdt@aggTrade/btcusdt@markPrice@1s/btcusdt@forceOrder",
                        "okx:BTC-USDT wss://example.test/ws/v5/public",
                        "bybit-spot:BTCUSDT wss://stream.bybit.com/v5/public/spot");
        assertThatThrownBy(() -> Venues.feeds(new Settings(Map.of(Source.SETTING, "deribit"))))
                .hasMessageContaining("some of binance, binance-futures, bybit");
        assertThatThrownBy(() -> Venues.feeds(new Settings(Map.of("TICKWEAVE_BYBIT_SYMBOLS", "BTCUSDT,BTCUSD"))))
                .hasMessageContaining("linear and inverse");
    }
}
