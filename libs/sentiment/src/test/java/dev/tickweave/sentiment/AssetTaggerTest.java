package dev.tickweave.sentiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.tickweave.core.settings.Settings;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AssetTaggerTest {
    private static final AssetTagger TAGGER = AssetTagger.defaults();

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "Bitcoin's rally lifts Solana and ether | BTC ETH SOL",
                "BITCOIN NEAR RECORD AS BANKS LINK UP | BTC",
                "Cardano and Chainlink team up | ADA LINK",
                "Crypto movers: ADA, DOT, LINK | ADA DOT LINK",
                "ADA price doubles | ADA",
                "DOGE jumps 20% | DOGE",
                "Why I bought $link | LINK",
                "ETHUSDT and DOT-USD charts | DOT ETH",
                "ETH/BTC at a low | BTC ETH",
                "Ripple wins in court | XRP",
                "Bitcoin Cash forks | BCH",
                "Bitcoin Cash trails bitcoin | BCH BTC",
                "Ethereum Classic attacked | ETC",
                "Traders move from bitcoin, cash out | BTC",
                "Bitcoin's Stellar Year Has a Ripple Effect | BTC",
                "Study finds a link to bitcoin near the top | BTC",
                "Bitcoin falls as the Fed hikes rates | BTC",
                "Aptos partners with a film studio | APT",
                "NEAR cuts its staff | NEAR",
                "Polygon hires a new chief | MATIC POL",
                "Stellar and Tron fall behind | TRX XLM",
                "Maker (MKR) outruns Kaspa and Worldcoin | KAS MKR WLD",
                "Render price doubles | RENDER RNDR",
                "Bitcoin Market Maker Stacks Gains On Optimism | BTC",
                "Terra Luna Classic burns tokens | LUNC",
                "Exchange lists FOOUSDT | FOO",
                "比特币BTC价格 | BTC"
            })
    void coinsAreTaggedByNameOrTicker(String title, String tickers) {
        assertThat(TAGGER.tag(title, "")).containsExactly(tickers.split(" ", -1));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "Ada Lovelace honoured with a statue",
                "Here is a link to the report",
                "City sued over ADA access",
                "DOT closes highway after avalanche",
                "Avalanche Kills Two Skiers",
                "Tariffs Ripple Through Farm Country",
                "A stellar debut for the new Tron film",
                "ETH Zurich opens a robotics lab",
                "DOGE staff leave the agency",
                "Whether together or apart, a method to solve it",
                "Costa del Sol hotels are full",
                "Fed up with commuting, she fed the ducks",
                "Kraken beat Avalanche in overtime"
            })
    void ordinaryWordsTagNothing(String title) {
        assertThat(TAGGER.tag(title, "")).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Crypto market sheds $100 billion",
                "Senate passes stablecoin bill",
                "SEC sues Binance",
                "Fed cuts rates",
                "Federal Reserve meets on Wednesday",
                "Binance halts withdrawals",
                "China bans crypto trading",
                "US inflation falls"
            })
    void marketWideStoryReachesAllAssets(String title) {
        assertThat(TAGGER.tag(title, "")).containsExactly("*");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Singer launches an NFT collection",
                "Crypto game adds a second season",
                "Blockchain startup raises $5 million",
                "Coinbase hires a head of marketing",
                "Man jailed for crypto scam",
                "SEC fines a carmaker"
            })
    void storyFromACornerOfCryptoReachesNoAsset(String title) {
        assertThat(TAGGER.tag(title, "It comes as inflation falls.")).isEmpty();
    }

    @Test
    void recordedInstrumentIsTaggedByItsTicker() {
        AssetTagger tagger = AssetTagger.from(new Settings(
                Map.of("TICKWEAVE_BINANCE_SYMBOLS", "BTCUSDT,zorpusdt", "TICKWEAVE_OKX_SYMBOLS", "QQ-USDT-SWAP")));

        assertThat(tagger.tag("ZORP gets a new chief", "")).containsExactly("ZORP");
        assertThat(tagger.tag("QQ follows bitcoin", "")).containsExactly("BTC", "QQ");
        assertThat(tagger.tag("QQ adds video calls", "")).isEmpty();
    }

    @Test
    void descriptionNamesCoinsAndGivesContext() {
        assertThat(TAGGER.tag("Markets wobble", "Litecoin led the fall.")).containsExactly("LTC");
        assertThat(TAGGER.tag("Avalanche gets an upgrade", "The blockchain is faster."))
                .containsExactly("AVAX");
    }

    @Test
    void nameDoesNotRunFromTitleIntoDescription() {
        assertThat(TAGGER.tag("Funds buy Bitcoin", "Cash is out of favour")).containsExactly("BTC");
    }

    @Test
    void settingAddsAndReplacesEntries() {
        AssetTagger tagger = AssetTagger.withSetting(" wif = dogwifhat|Dog Wif Hat , BTC=digital gold");
        assertThat(tagger.tag("dog wif hat outruns Digital Gold and Solana", ""))
                .containsExactly("BTC", "SOL", "WIF");
        assertThat(tagger.tag("WIF and BTC", "")).containsExactly("BTC", "WIF");
        assertThat(tagger.tag("Bitcoin", "")).doesNotContain("BTC");
    }

    @Test
    void nameSharedByTwoAssetsTagsBoth() {
        assertThat(AssetTagger.withSetting("BCHA=Bitcoin Cash").tag("Bitcoin Cash forks", ""))
                .containsExactly("BCH", "BCHA");
    }

    @Test
    void longerNameOfOneAssetSurvivesAShorterNameOfAnother() {
        assertThat(AssetTagger.withSetting("BCHN=bitcoin cash node").tag("Bitcoin Cash Node ships", ""))
                .containsExactly("BCHN");
    }

    @Test
    void blankSettingMeansDefaults() {
        assertThat(AssetTagger.withSetting(" ").tag("Bitcoin", "")).containsExactly("BTC");
    }

    @ParameterizedTest
    @ValueSource(strings = {"PEPE", "=pepe", "PEPE=", "PEPE=a||b", "PE PE=pepe", "*=all", "A=b=c", "A=b,a=c"})
    void malformedSettingIsRefusedByName(String spec) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> AssetTagger.withSetting(spec))
                .withMessageStartingWith("TICKWEAVE_ASSETS: \"");
    }
}
