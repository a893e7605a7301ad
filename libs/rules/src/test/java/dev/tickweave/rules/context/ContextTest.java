package dev.tickweave.rules.context;

import static dev.tickweave.rules.Events.article;
import static dev.tickweave.rules.Events.at;
import static dev.tickweave.rules.Events.trade;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.macro.Frequency;
import dev.tickweave.core.macro.MacroValue;
import dev.tickweave.core.table.Tables;
import dev.tickweave.core.time.Times;
import dev.tickweave.rules.Rig;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ContextTest {
    private final Rig rig = new Rig();

    @Test
    void datedReleaseOutranksAnEstimateThatCameFirst() {
        rig.send(MacroValue.estimated("GDP", LocalDate.parse("2023-07-01"), new BigDecimal("99"), Frequency.QUARTERLY));
        rig.send(released("2023-07-01", "5", "2023-10-26")).commit().restart().send(trade(1, 0, "1"));

        assertThat(rig.finish().of(Tables.ENRICHED_TRADES, "macro")).containsExactly("{\"GDP\":5}");
    }

    @Test
    void articleIsInvisibleBeforeItIsKnownAndAfterADay() {
        rig.send(trade(1, 99.999, "1"), trade(2, 100, "1"), trade(3, 86_500, "1"), trade(4, 86_500.001, "1"));
        rig.send(article("a", 0, 100, "BTC")).send(article("other", 0, 101, "ETH"));

        assertThat(rig.finish().of(Tables.ENRICHED_TRADES, "news_id")).containsExactly("null", "a", "a", "null");
        assertThat(rig.rows.candles("1m", "news_count sentiment")).containsExactly("1 0.5", "0 null");
    }

    @Test
    void firstSightingStandsAndTheNewestOfSeveralWins() {
        rig.send(article("new", 20, 50, "BTC"))
                .send(article("old", 10, 50, "*"))
                .commit()
                .restart();
        rig.send(article("old", 10, 55, "*")).send(trade(1, 60, "1"));

        assertThat(rig.finish().of(Tables.NEWS, "news_id known_at")).containsExactly("new " + at(50), "old " + at(50));
        assertThat(rig.rows.of(Tables.ENRICHED_TRADES, "news_id news_time")).containsExactly("new " + at(20));
    }

    @Test
    void pairsIncludeBothBoundsAndAreAllOrNothingForALateArticle() {
        rig.send(trade(1, 99.999, "1"), trade(2, 100, "1"), trade(3, 700, "1"), trade(4, 700.001, "1"))
                .commit();
        rig.send(article("late", 400, 700, "BTC")).commit();
        rig.send(trade(5, 1_100, "1")).commit().send(article("later", 400, 1_100, "BTC"));

        assertThat(rig.finish().of(Tables.TRADE_NEWS_PAIRS, "trade_id news_id")).containsExactly("2 late", "3 late");
        assertThat(rig.count("articles_too_late_to_pair", "venue", "binance")).isEqualTo(1);
    }

    @Test
    void articlesThatDifferOnlyInALoneSurrogateStayApartThroughARestart() {
        for (String half : List.of("\\ud83d", "\\ud83e")) {
            rig.send(Topics.NEWS, "{\"news_id\":\"a" + half + "\",\"title\":\"A\",\"published_at\":1709294400}");
            rig.send(Topics.NEWS, "{\"title\":\"B" + half + "\",\"published_at\":1709294400}");
            rig.commit().restart();
        }

        assertThat(rig.finish().of(Tables.NEWS, "news_id")).hasSize(4).contains("a\\ud83d", "a\\ud83e");
    }

    @Test
    void fiveFieldArticleIsScoredAndTagged() {
        rig.send(Topics.NEWS, """
                {"title":"Bitcoin exchange hacked, $200 million stolen","description":null,"source":"Wire",
                 "published_at":"2024-03-01 12:00:00","sentiment":null}""");

        Map<String, Object> row = rig.finish().of(Tables.NEWS).get(0);
        assertThat(row).containsEntry("assets", List.of("BTC")).containsEntry("known_at", at(0));
        assertThat((Double) row.get("sentiment")).isNegative();
    }

    @Test
    void tradeCarriesTheLatestPeriodInItsLatestReleaseKnownThen() {
        rig.send(released("2023-10-01", "10", "2024-01-25")).send(released("2023-10-01", "11", "2024-03-01"));
        rig.send(released("2023-07-01", "5", "2024-03-02")).send(released("2024-01-01", "12", "2024-04-25"));
        rig.commit().restart().send(released("2023-10-01", "10", "2024-01-25"));
        rig.send(trade(1, -9e6, "1"), trade(2, 0, "1"), trade(3, 43_200, "1"), trade(4, 3e5, "1"), trade(5, 9e6, "1"));

        assertThat(rig.finish().of(Tables.ENRICHED_TRADES, "macro"))
                .containsExactly("{}", "{\"GDP\":10}", "{\"GDP\":11}", "{\"GDP\":11}", "{\"GDP\":12}");
        assertThat(rig.rows.of(Tables.MACRO)).hasSize(4);
    }

    @Test
    void pollsWithNoCursorGiveHistoryThenAppearancesAndRevisions() {
        rig.send(polled("2023-01-01", "1", 0)).commit().restart();
        rig.send(polled("2023-01-01", "1.0", 100)).send(polled("2023-04-01", "2", 100));
        rig.send(polled("2023-01-01", "1.5", 200)).send(polled("2023-04-01", "2", 200));
        rig.send(polled("2023-01-01", "1", 0));

        assertThat(rig.finish().of(Tables.MACRO, "date value known_at estimated"))
                .containsExactly(
                        "2023-01-01 1 " + Times.parse("known_at", "2023-04-27T12:30:00Z") + " true",
                        "2023-04-01 2 " + at(100) + " false",
                        "2023-01-01 1.5 " + at(200) + " false");
    }

    @Test
    void undatedRevisionIsKnownOnlyFromWhenItWasSent() {
        String record = "{\"indicator\":\"UNRATE\",\"value\":\"%s\",\"date\":\"2023-01-01\",\"frequency\":\"Monthly\"}";
        rig.clock(0).send(Topics.FRED, record.formatted("3.4")).send(Topics.FRED, record.formatted("3.5"));
        rig.clock(9).send(Topics.FRED, record.formatted("3.4"));

        assertThat(rig.finish().of(Tables.MACRO, "value estimated")).containsExactly("3.4 true", "3.5 false");
    }

    @Test
    void badArticlesAndMacroValuesAreDeadLetters() {
        rig.clock(0).send(article("future", 301, 301, "BTC")).send(Topics.NEWS, "{\"published_at\":1700000000}");
        rig.send(Topics.FRED, "{\"indicator\":\"X\",\"value\":\".\",\"date\":\"2023-01-01\",\"frequency\":\"d\"}");
        rig.send(released("2023-10-01", "10", "2024-01-25")).send(released("2023-10-01", "99", "2024-01-25"));

        assertThat(rig.finish().of(Tables.DEAD_LETTERS, "topic code"))
                .containsExactly(
                        "news_topic in_the_future",
                        "news_topic missing_field",
                        "fred_topic bad_value",
                        "fred_topic conflict");
    }

    private static MacroValue released(String date, String value, String day) {
        return MacroValue.released(
                "GDP", LocalDate.parse(date), new BigDecimal(value), Frequency.QUARTERLY, LocalDate.parse(day));
    }

    private static MacroValue polled(String date, String value, double seconds) {
        return MacroValue.estimated("GDP", LocalDate.parse(date), new BigDecimal(value), Frequency.QUARTERLY)
                .polledAt(at(seconds));
    }
}
