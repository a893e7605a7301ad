package dev.tickweave.cli.research;

import static dev.tickweave.core.time.Micros.HOUR;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tickweave.cli.InProcess;
import dev.tickweave.core.table.Tables;
import dev.tickweave.core.time.Micros;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ResearchCommandsTest {
    private static final long MIDNIGHT = Micros.startOf(LocalDate.of(2024, 3, 5));

    @TempDir
    static Path folder;

    private static WrittenLake lake;

    @BeforeAll
    static void writeLake() {
        lake = WrittenLake.in(folder.resolve("lake"))
                .add(
                        Tables.CANDLES,
                        List.of(
                                WrittenLake.candle("binance", MIDNIGHT + 2 * HOUR, 60, "0.00001234", "reported"),
                                WrittenLake.candle("coinbase", MIDNIGHT, 60, "7", "reported")))
                .add(
                        Tables.CANDLES,
                        List.of(
                                WrittenLake.candle("binance", MIDNIGHT, 60, "0.00001234", "reported"),
                                WrittenLake.candle("binance", MIDNIGHT - HOUR, 60, "0.00001234", "reported")))
                .add(
                        Tables.NEWS,
                        List.of(Map.of(
                                "news_id",
                                "late",
                                "title",
                                "Seen a day after it was published",
                                "published_at",
                                MIDNIGHT - 24 * HOUR,
                                "known_at",
                                MIDNIGHT,
                                "sentiment",
                                -0.25,
                                "assets",
                                List.of("BTC"))))
                .add(Tables.MACRO, List.of(release("DGS10", MIDNIGHT), release("Volume", MIDNIGHT + 1)));
    }

    @Test
    void featuresAreSortedWithAColumnForEachIndicator() {
        InProcess run = lake.run("features", "--symbol", "btcusdt", "--venue", "Binance", "--from", "2024-03-05");

        assertThat(run.out().replace("0.00001234", "P")).isEqualTo("""
                time,venue,symbol,close,log_return,realized_volatility,volume,news_count,sentiment,status,\
                open,high,low,release_count,DGS10,macro_Volume
                2024-03-05T00:00:00Z,binance,BTCUSDT,P,,,1,0,,reported,P,P,P,1,4.13,
                2024-03-05T01:00:00Z,binance,BTCUSDT,P,0,,1,1,-0.25,reported,P,P,P,1,4.13,4.13
                2024-03-05T02:00:00Z,binance,BTCUSDT,P,0,0,,0,,missing,P,P,P,0,4.13,4.13
                2024-03-05T03:00:00Z,binance,BTCUSDT,P,0,,1,0,,reported,P,P,P,0,4.13,4.13
                """);
        assertThat(run.err()).contains("in 1 row of 4 rows");
    }

    @Test
    void aPerpetualHasItsFundingAndOpenInterest() {
        lake.add(
                        Tables.FUNDING,
                        List.of(Map.of(
                                "venue",
                                "coinbase",
                                "symbol",
                                "BTCUSDT",
                                "funding_time",
                                MIDNIGHT,
                                "rate",
                                new BigDecimal("0.000123456789"))))
                .add(
                        Tables.DERIVATIVES,
                        List.of(Map.of(
                                "venue",
                                "coinbase",
                                "symbol",
                                "BTCUSDT",
                                "time",
                                MIDNIGHT + HOUR,
                                "open_interest",
                                new BigDecimal("1.14"))));

        assertThat(lake.output("features", "--symbol=BTCUSDT", "--venue=coinbase", "--format=jsonl"))
                .contains("\"funding_rate\":0.000123456789,\"open_interest\":1.14,");
    }

    @Test
    void aStudyGivesProgramsItsRowsAndPeopleItsWords() {
        Path chart = folder.resolve("chart.svg");
        InProcess run = lake.run(
                "study", "--symbol=BTCUSDT", "--venue=binance", "--horizons=1h", "--format=csv", "--chart=" + chart);

        assertThat(run.out().lines()).hasSize(3);
        assertThat(run.out()).startsWith("horizon,side,count,mean_return,").contains("1h,after,1,0,0,0,0,,,too_few");
        assertThat(run.err()).contains("too few or too close together to tell that from chance");
        assertThat(chart).content().startsWith("<svg").doesNotContain("NaN");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            features --symbol BTCUSDT                                    | binance and coinbase. Choose one with --venue
            features --symbol BTCUSDT --venue okx                        | and none from okx
            features --symbol ETHUSDT                                    | The lake has BTCUSDT
            features --symbol BTCUSDT --venue binance --every 5m         | a multiple of their width
            features --symbol BTCUSDT --venue binance --every 90s        | whole number of minutes
            features --symbol BTCUSDT --venue binance --from 2025-01-01  | no step in that range
            features --symbol BTCUSDT --venue binance --output no/a.csv  | is not a writable folder
            study --symbol BTCUSDT --venue binance --match halving       | There are no headlines on BTC with "halving"
            study --symbol BTCUSDT --venue binance --horizons 5m         | are 1h wide
            study --symbol BTCUSDT --series DGS10 --match rates          | --series studies releases
            """)
    void whatCannotBeAnsweredIsOneLineAndNoRows(String line, String message) {
        InProcess run = lake.run(line.split(" ", -1));

        assertThat(run.code()).isEqualTo(2);
        assertThat(run.err()).hasLineCount(1).contains(message);
        assertThat(run.out().lines()).hasSizeLessThan(2);
    }

    private static Map<String, Object> release(String indicator, long knownMicros) {
        return Map.of(
                "indicator",
                indicator,
                "date",
                LocalDate.of(2024, 3, 1),
                "value",
                new BigDecimal("4.13"),
                "known_at",
                knownMicros,
                "estimated",
                true);
    }
}
