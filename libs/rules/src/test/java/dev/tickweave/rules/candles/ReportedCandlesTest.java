package dev.tickweave.rules.candles;

import static dev.tickweave.rules.Events.BTC;
import static dev.tickweave.rules.Events.article;
import static dev.tickweave.rules.Events.at;
import static dev.tickweave.rules.Events.flat;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tickweave.core.candle.ReportedCandle;
import dev.tickweave.core.candle.Width;
import dev.tickweave.core.signal.Signal;
import dev.tickweave.core.table.Tables;
import dev.tickweave.rules.Rig;
import dev.tickweave.rules.Rows;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ReportedCandlesTest {
    private static final String FIGURES = "return_before_5m return_1m return_5m return_30m volume_ratio";

    @Test
    void aWholeCandleOutranksAReportWhichOutranksTheRest() {
        Rows reportsFirst = new Rig()
                .signal(reports(Width.M1, 0, 4))
                .restart()
                .send(flat(1, 7, 30))
                .finish();
        Rows tradesFirst = new Rig()
                .send(flat(1, 7, 30))
                .idle(10)
                .restart()
                .signal(reports(Width.M1, 0, 4))
                .finish();

        for (Rows rows : List.of(reportsFirst, tradesFirst)) {
            assertThat(rows.candles("1m", "status close"))
                    .containsExactly("reported 100", "complete 100", "complete 100", "reported 103");
            assertThat(rows.of(Tables.REPORTED_CANDLES, "close")).containsExactly("100", "101", "102", "103");
        }
    }

    @Test
    void aReportCarriesTheNewsOfItsWindowAndNullsForWhatItLacks() {
        Rows rows = new Rig()
                .send(article("a", 0, 310, "BTC"))
                .signal(reports(Width.M5, 0, 2))
                .finish();

        assertThat(rows.candles("5m", "news_count sentiment quote_volume trade_count first_trade_id"))
                .containsExactly("0 null null null null", "1 0.5 null null null");
    }

    @Test
    void impactIsMeasuredAsFarAsTheWidthAllows() {
        // Closes rise by one a candle from 100, and volumes from 1. The article falls in the third candle.
        assertThat(impact(Width.M5, 2 * 300 + 100))
                .containsExactly("0.01 null 0.009900990099009901 0.05940594059405941 1.5");
        assertThat(impact(Width.M15, 900 + 100)).containsExactly("null null null 0.02 null");
        assertThat(impact(Width.H1, 3600 + 100)).isEmpty();
    }

    @Test
    void aMoveAcrossAMissingCandleIsNull() {
        Rows rows = new Rig()
                .send(article("a", 700, 700, "BTC"))
                .signal(reports(Width.M5, 0, 4))
                .signal(reports(Width.M5, 5, 12))
                .finish();

        assertThat(rows.of(Tables.NEWS_IMPACT, "return_before_5m return_30m")).containsExactly("0.01 null");
    }

    @Test
    void anyOrderAndSplitOfReportsAndTradesGivesTheSameTables() {
        List<Consumer<Rig>> files = new ArrayList<>();
        for (int first = 0; first < 1_500; first += 500) {
            Signal days = reports(Width.M5, first, first + 500);
            files.add(rig -> rig.signal(days));
        }
        files.add(rig -> rig.signal(reports(Width.M1, 200, 320)));
        files.add(rig -> rig.send(flat(1, 500, 30)).finish());
        files.add(rig -> rig.send(flat(510, 560, 30)).finish());

        Set<List<Set<String>>> outcomes = new HashSet<>();
        for (int seed = 0; seed < 12; seed++) {
            Rig rig = new Rig();
            for (int i = 0; i < 450; i++) {
                rig.send(article("a" + i, i * 1_000.0, i * 1_000.0, "BTC"));
            }
            Collections.shuffle(files, new Random(seed));
            for (Consumer<Rig> file : files) {
                file.accept(rig);
                rig.restart();
            }
            Rows rows = rig.finish();
            outcomes.add(List.of(
                    Set.copyOf(rows.of(Tables.CANDLES, "width window_start close volume status news_count")),
                    Set.copyOf(rows.of(Tables.NEWS_IMPACT, "news_id " + FIGURES))));
            // Only those at the ends of the five-minute candles, and at the end of the minutes, lack the half hour.
            assertThat(rows.of(Tables.NEWS_IMPACT, "news_id return_30m"))
                    .hasSize(450)
                    .filteredOn(row -> row.endsWith("null"))
                    .containsExactlyInAnyOrder("a0 null", "a18 null", "a19 null", "a449 null");
        }
        assertThat(outcomes).hasSize(1);
    }

    @Test
    void yearsOfReportsLeaveLittleState() {
        Rig rig = new Rig();
        for (int first = 0; first < 100 * 288; first += 288) {
            rig.signal(reports(Width.M5, first, first + 288));
        }
        assertThat(rig.stateBytes()).isLessThan(12_000);
    }

    @Test
    void theEndOfAReplayLeavesALiveWindowOpen() {
        Rows rows = new Rig().clock(40).send(flat(1, 1, 30)).finish();

        assertThat(rows.of(Tables.CANDLES)).isEmpty();
    }

    private static List<String> impact(Width width, double publishedSeconds) {
        return new Rig()
                .send(article("a", publishedSeconds, publishedSeconds, "BTC"))
                .signal(reports(width, 0, 12))
                .finish()
                .of(Tables.NEWS_IMPACT, FIGURES);
    }

    /** The windows {@code [from, to)}, counted from the tests' first instant. */
    private static Signal reports(Width width, int from, int to) {
        return new Signal.Reported(
                BTC,
                IntStream.range(from, to)
                        .mapToObj(i -> {
                            BigDecimal price = BigDecimal.valueOf(100 + i);
                            return new ReportedCandle(
                                    BTC,
                                    width,
                                    at(0) + i * width.micros(),
                                    price,
                                    price,
                                    price,
                                    price,
                                    BigDecimal.valueOf(1 + i),
                                    null,
                                    null,
                                    null,
                                    null);
                        })
                        .toList());
    }
}
