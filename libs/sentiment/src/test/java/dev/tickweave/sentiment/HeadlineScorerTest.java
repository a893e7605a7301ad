package dev.tickweave.sentiment;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tickweave.sentiment.text.Word;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HeadlineScorerTest {
    private final HeadlineScorer scorer = HeadlineScorer.bundled();

    @ParameterizedTest
    @ValueSource(
            strings = {
                "inflation falls",
                "SEC drops case",
                "Regulator approves first Solana fund",
                "Wallet startup raises $18M from venture firms",
                "Kraken lists three new tokens",
                "Bank partners with custodian to offer bitcoin",
                "Ether climbs to a record high",
                "Bitcoin rallies despite exchange hack",
                "Bitcoin dips, but ends the day sharply higher",
                "Thailand won't ban stablecoins",
                "Exchange recovers stolen ether",
                "Gas fees plunge after upgrade",
                "BTC up 8%"
            })
    void goodNewsIsPositive(String headline) {
        assertThat(Tone.of(score(headline))).isEqualTo(Tone.POSITIVE);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "not approved",
                "Exchange hacked, $90M stolen",
                "Morocco bans crypto trading",
                "SEC sues staking provider",
                "Lender files for bankruptcy protection",
                "Hacked exchange halts withdrawals",
                "Ether drops on lawsuit fears",
                "Bitcoin tumbles despite ETF approval",
                "Bitcoin fails to rally",
                "Court refuses to overturn mining ban",
                "Fed hikes rates again",
                "Crypto scams hit record high",
                "Miner lays off a third of its staff",
                "BTC down 8%"
            })
    void badNewsIsNegative(String headline) {
        assertThat(Tone.of(score(headline))).isEqualTo(Tone.NEGATIVE);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "What is a hardware wallet?",
                "Committee to discuss stablecoins on Thursday",
                "Ether trades flat ahead of Fed decision",
                "Podcast: a history of money",
                "Exchange names new finance chief",
                "Bitcoin",
                "The cat sat on the mat"
            })
    void newsThatIsNeitherIsNeutral(String headline) {
        assertThat(Tone.of(score(headline))).isEqualTo(Tone.NEUTRAL);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "Bitcoin rises | Unemployment rises",
                "Unemployment falls | Bitcoin falls",
                "Fund is approved | Fund is not approved",
                "Fund is approved | Fund isn’t approved",
                "Kenya lifts crypto ban | Kenya imposes crypto ban",
                "Fraud lawsuit dismissed | Fraud lawsuit filed",
                "Fed cuts rates | Exchange cuts jobs",
                "Startup raises $5M | Startup raises concerns",
                "Bank launches custody service | Bank cancels launch of custody service"
            })
    void contextTurnsAWordAround(String good, String bad) {
        assertThat(List.of(Tone.of(score(good)), Tone.of(score(bad)))).containsExactly(Tone.POSITIVE, Tone.NEGATIVE);
    }

    @Test
    void whatFollowsButOutweighsWhatPrecedesIt() {
        assertThat(score("Bitcoin plunges, but then surges")).isGreaterThan(score("Bitcoin surges, but then plunges"));
    }

    @Test
    void capitalsDoNotChangeTheScore() {
        String headline = "Exchange raises $40M after winning license";
        assertThat(score(headline.toUpperCase(Locale.ROOT))).isEqualTo(score(headline));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                " \t",
                "12345 ?!",
                "🚀🚀🚀",
                "El precio de Bitcoin cae tras la decisión de la Fed",
                "Bitcoin sube con fuerza",
                "Bitcoin dispara e atinge novo recorde",
                "Le bitcoin chute après une attaque",
                "Bitcoin-Kurs fällt unter 50.000 Dollar",
                "Krypto-Crash: Anleger fliehen aus Bitcoin",
                "Bitcoin crolla dopo la decisione della Fed",
                "Bitcoin koers stijgt naar nieuw record",
                "Bitcoin fiyatı yeni rekor kırdı",
                "Harga Bitcoin Turun Hari Ini",
                "Giá Bitcoin tăng mạnh",
                "Bitcoini hind langes järsult",
                "Биткоин упал ниже $50 000",
                "比特币ETF获批",
                "ビットコインが急落、Binanceに影響",
                "비트코인 급등",
                "ارتفاع سعر Bitcoin"
            })
    void textThatIsNotEnglishGetsNoScore(String text) {
        assertThat(scorer.score(text)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "BTC, ETH, SOL",
                "Binance Delists XMR",
                "Bitfinex, Tether vs. NYAG",
                "dYdX v4 mainnet",
                "zkSync airdrop",
                "El Salvador Buys Bitcoin",
                "Société Générale issues stablecoin",
                "Banco do Brasil taps Bitfy",
                "São Paulo exchange lists ETF",
                "Su Zhu arrested",
                "Meet the penguin and the walrus behind a viral memecoin",
                "MicroStrategy Q3 2024"
            })
    void shortEnglishFullOfNamesIsScored(String headline) {
        assertThat(scorer.score(headline)).isPresent();
    }

    @Test
    void textPastTheLimitIsIgnored() {
        String head = "Bitcoin surges" + " ".repeat(Word.MAX_CHARACTERS);
        assertThat(score(head + "hack fraud crash ".repeat(100_000))).isEqualTo(score(head));
    }

    @Test
    void anyJumbleScoresWithinRangeToFourPlaces() {
        List<String> pieces = List.of(
                "hack",
                "not",
                "surges",
                "ban",
                "lifts",
                "but",
                "despite",
                ",",
                "?",
                "$5M",
                "9%",
                "isn't",
                "inflation",
                "'s",
                "-",
                "\uD83D",
                "\0",
                "1.2.3",
                "$",
                "launches");
        Random random = new Random(5);
        for (int i = 0; i < 300; i++) {
            String text = random.ints(random.nextInt(60), 0, pieces.size())
                    .mapToObj(pieces::get)
                    .collect(Collectors.joining(" ", "the market ", ""));
            double score = score(text);
            assertThat(score).as(text).isBetween(-1.0, 1.0);
            assertThat(BigDecimal.valueOf(score).stripTrailingZeros().scale()).isLessThanOrEqualTo(4);
        }
    }

    private double score(String headline) {
        return scorer.score(headline).orElseThrow();
    }
}
