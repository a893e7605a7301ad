package dev.tickweave.core.market;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tickweave.core.json.Decimals;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.macro.Frequency;
import dev.tickweave.core.macro.MacroJson;
import dev.tickweave.core.macro.MacroValue;
import dev.tickweave.core.news.Article;
import dev.tickweave.core.news.ArticleJson;
import dev.tickweave.core.refusal.Refusal;
import dev.tickweave.core.refusal.RefusedException;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TickJsonTest {
    private static final Trade TRADE = new Trade(
            new Instrument("coinbase", "BTC-USD"),
            5_000_000_001L,
            5_000_000_003L,
            new BigDecimal("0.00000012"),
            new BigDecimal("1234567.89"),
            Side.SELL,
            1_723_161_255_342_001L,
            Origin.REFILL);

    @Test
    void nameIsCheckedAsItWillBeStored() {
        assertThatThrownBy(() -> new Instrument("binance", "ß".repeat(33))).isInstanceOf(RefusedException.class);
    }

    @Test
    void quickReadingOfDecimalsAgreesWithBigDecimal() {
        Random random = new Random(3);
        for (int i = 0; i < 10_000; i++) {
            char[] text = new char[1 + random.nextInt(20)];
            for (int at = 0; at < text.length; at++) {
                text[at] = "0000123456789.".charAt(random.nextInt(14));
            }
            BigDecimal quick = Decimals.parsePlain(text, 0, text.length);
            assertThat(quick != null).isEqualTo(text.length <= 18 && new String(text).matches("\\d*\\.?\\d+"));
            if (quick != null) {
                assertThat(quick).isEqualTo(new BigDecimal(text));
            }
        }
    }

    @Test
    void writesThePublicFieldsWithPlainNumbersAndMilliseconds() {
        assertThat(new String(new TickJson(TRADE, null).toBytes(), UTF_8))
                .startsWith(
                        "{\"symbol\":\"BTC-USD\",\"price\":0.00000012,\"quantity\":1234567.89,\"trade_id\":5000000001,")
                .contains("\"timestamp\":1723161255342,");
    }

    @Test
    void readsBackWhatItWrites() {
        Quote quote =
                new Quote(new Instrument("yahoo", "ETH-USD"), BigDecimal.TEN, 1_723_161_255_000_000L, Origin.LIVE);
        for (TickJson record : List.of(new TickJson(TRADE, 1_723_161_256_000_007L), new TickJson(quote, null))) {
            assertThat(TickJson.read(record.toBytes())).isEqualTo(record);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            "price":"12,3"            | price "12,3" is not a number
            "price":1e999999999       | price 1E+999999999 is out of range
            "price":1e-30             | price 0 is not positive
            "price":[1]               | price holds a list or an object, not a single value
            "price":1e9,"quantity":1e9 | price times quantity is 1e15 or more
            "trade_id":1.5            | trade_id "1.5" is not a whole number
            "trade_id":-1             | trade_id -1 is out of range
            "last_trade_id":0         | last_trade_id 0 does not follow trade_id 1
            "symbol":" "              | symbol is missing
            "side":"long"             | side "long" is not one of buy, sell
            """)
    void refusalNamesTheFieldAndTheValue(String field, String reason) {
        String record =
                "{\"symbol\":\"A\",\"price\":1,\"quantity\":1,\"timestamp\":1700000000,\"trade_id\":1," + field + "}";

        assertThatThrownBy(() -> TickJson.read(record.getBytes(UTF_8))).hasMessage(reason);
    }

    @Test
    void recordsPastTheLimitsAreRefused() {
        for (String record : List.of("{\"x\":" + "[".repeat(100), "{" + " ".repeat(Json.MAX_RECORD_BYTES) + "}")) {
            assertThatThrownBy(() -> TickJson.read(record.getBytes(UTF_8)))
                    .isInstanceOfSatisfying(
                            RefusedException.class, e -> assertThat(e.refusal()).isEqualTo(Refusal.TOO_LARGE));
        }
    }

    @Test
    void damagedRecordsOfEveryTopicAreReadOrRefusedAndNeverCrash() {
        Article article = Article.sighted(
                "Title", "Text", "Wire", "https://a.example/b", 1_700_000_000_000_000L, 1_700_000_000_000_000L);
        MacroValue value = MacroValue.estimated("GDP", LocalDate.of(2020, 1, 1), BigDecimal.TEN, Frequency.QUARTERLY);
        List<byte[]> sound = List.of(
                new TickJson(TRADE, 1L << 50).toBytes(), ArticleJson.toBytes(article), MacroJson.toBytes(value));
        List<Consumer<byte[]>> readers = List.of(TickJson::read, ArticleJson::read, MacroJson::read);
        byte[] likely = "0123456789eE-+.\"{}[],:\\ ".getBytes(UTF_8);
        Random random = new Random(1);
        int refused = 0;
        for (int i = 0; i < 30_000; i++) {
            byte[] record = sound.get(i % 3).clone();
            for (int changes = 1 + random.nextInt(3); changes > 0; changes--) {
                record[random.nextInt(record.length)] =
                        random.nextInt(4) == 0 ? (byte) random.nextInt() : likely[random.nextInt(likely.length)];
            }
            try {
                readers.get(i % 3).accept(record);
            } catch (RefusedException e) {
                refused++;
            }
        }
        assertThat(refused).isBetween(10_000, 29_000);
    }

    @ParameterizedTest
    @CsvSource({
        "BTCUSDT,BTC",
        "btc-usd,BTC",
        "ETHBTC,ETH",
        "XRP/ETH,XRP",
        "DOTUSD,DOT",
        "BTCFDUSD,BTC",
        "OPUSDT,OP",
        "BNBUSD,BNB",
        "AAPL,AAPL"
    })
    void assetIsWhatIsPriced(String symbol, String asset) {
        assertThat(new Instrument("binance", symbol).asset()).isEqualTo(asset);
    }
}
