package dev.tickweave.rules.alerts;

import static dev.tickweave.rules.Events.BTC;
import static dev.tickweave.rules.Events.article;
import static dev.tickweave.rules.Events.at;
import static dev.tickweave.rules.Events.flat;
import static dev.tickweave.rules.Events.trade;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.market.Origin;
import dev.tickweave.core.market.Side;
import dev.tickweave.core.market.Trade;
import dev.tickweave.core.signal.Signal;
import dev.tickweave.core.table.Tables;
import dev.tickweave.rules.Events;
import dev.tickweave.rules.Rig;
import dev.tickweave.rules.Rows;
import java.math.BigDecimal;
import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class AlertsTest {
    private final Rig rig = new Rig();

    @Test
    void finishedImpactOutlivesTheHistoryThatItCameFrom() {
        rig.send(article("early", 900, 900, "BTC"));
        for (int hour = 0; hour < 70; hour++) {
            rig.send(flat(hour * 60L + 1, hour * 60L + 60, 60)).idle(6);
        }
        rig.send(article("forgotten", 2_000, 2_000, "BTC"));

        assertThat(rig.finish().of(Tables.NEWS_IMPACT, "news_id return_30m"))
                .containsExactly("early 0.0", "forgotten null");
    }

    @Test
    void articleGetsItsImpactHoweverManyHoursOneCommitSpans() {
        rig.send(article("early", 900, 900, "BTC")).send(flat(1, 600, 60));

        assertThat(rig.finish().of(Tables.NEWS_IMPACT, "news_id return_30m")).containsExactly("early 0.0");
    }

    @Test
    void floodOfEverDearerTradesKeepsEachEntryOfTheStateWithinAKafkaRecord() {
        rig.send(LongStream.rangeClosed(1, 120_000)
                .mapToObj(id -> Events.aggregate(
                        id, id, id / 1e4, "100." + (1_000_000_000_000_000L + id), "0.12345678901234567"))
                .toList());

        assertThat(rig.finish().candles("1m", "trade_count")).containsExactly("120000");
    }

    @Test
    void oneJumpAfterAHeadlineGivesOneSpikeThatExplainsItself() {
        rig.send(article("why", 610, 610, "BTC"))
                .send(article("after", 641, 641, "BTC"))
                .send(flat(1, 639, 1));
        Rows rows = rig.send(LongStream.range(640, 3_000)
                        .mapToObj(id -> trade(id, (double) id, "102"))
                        .toList())
                .finish();

        assertThat(rows.of(Tables.ALERTS, "alert_type event_time price value threshold live"))
                .containsExactly("price_spike " + at(640) + " 102 0.02 0.01 false");
        JsonNode evidence =
                Json.readObject(rows.of(Tables.ALERTS, "evidence").get(0).getBytes(UTF_8));
        assertThat(evidence.get("summary").asText()).isEqualTo("BTCUSDT rose 2.00% in 1.0 s, from 100 to 102");
        assertThat(evidence.get("headlines").findValuesAsText("title")).containsExactly("Title why");
        assertThat(rows.of(Tables.NEWS_IMPACT, "news_id return_before_5m return_5m return_30m volume_ratio"))
                .contains("why 0.0 0.02 0.02 1.0");
    }

    @Test
    void thresholdAndSixtySecondsAreInclusiveAndEachDirectionHasItsOwnQuiet() {
        rig.send(trade(1, 0, "100"), trade(2, 60.001, "101"), trade(3, 120.001, "102.01"), trade(4, 121, "110"));
        rig.send(trade(5, 122, "100"), trade(6, 420, "100"), trade(7, 420.001, "101"));

        assertThat(rig.finish().of(Tables.ALERTS, "price")).containsExactly("102.01", "100", "101");
    }

    @Test
    void symbolCanHaveItsOwnThreshold() {
        Rig strict = new Rig(Map.of("TICKWEAVE_SPIKE_THRESHOLD", "0.5, btcusdt=0.001"));

        assertThat(strict.send(trade(1, 0, "100"), trade(2, 1, "100.1"))
                        .finish()
                        .of(Tables.ALERTS, "threshold"))
                .containsExactly("0.001");
        assertThatThrownBy(() -> new Rig(Map.of("TICKWEAVE_SPIKE_THRESHOLD", "1%")))
                .hasMessageStartingWith("TICKWEAVE_SPIKE_THRESHOLD is \"1%\"");
    }

    @Test
    void liveSpikeNotifiesAndOneFoundByARefillDoesNot() {
        rig.clock(30).send(trade(1, 0, "100"), trade(3, 20, "102")).idle(3).restart();
        rig.send(new Trade(BTC, 2, 2, new BigDecimal("98"), BigDecimal.ONE, Side.BUY, at(10), Origin.REFILL));

        assertThat(rig.finish().of(Tables.ALERTS, "alert_type value live"))
                .containsExactly("price_spike 0.02 true", "feed_gap 1.0 true", "price_spike -0.02 false");
    }

    @Test
    void surgeNeedsAWholeHourBehindIt() {
        rig.send(LongStream.rangeClosed(1, 9_000)
                .mapToObj(id -> Events.aggregate(id, id, id / 2.0, "100", id == 1_000 || id == 8_400 ? "2281" : "1"))
                .toList());

        assertThat(rig.finish().of(Tables.ALERTS, "alert_type event_time value"))
                .containsExactly("volume_surge " + at(4_260) + " 20.0");
    }

    @Test
    void surgeWhoseHourHasAHoleIsRaisedWhenTheHoleIsFilled() {
        rig.send(LongStream.rangeClosed(1, 9_000)
                        .filter(id -> id != 5_000)
                        .mapToObj(id -> Events.aggregate(id, id, id / 2.0, "100", id == 8_400 ? "2281" : "1"))
                        .toList())
                .idle(6);
        assertThat(rig.rows.of(Tables.ALERTS, "alert_type")).containsExactly("feed_gap");

        rig.restart().send(Events.trade(5_000, 2_500, "100"));

        assertThat(rig.finish().of(Tables.ALERTS, "alert_type event_time value"))
                .hasSize(2)
                .contains("volume_surge " + at(4_260) + " 20.0");
    }

    @Test
    void silenceIsRaisedOnce() {
        Signal silence = new Signal.Silent(BTC, at(0), at(45));

        assertThat(rig.signal(silence).restart().signal(silence).rows.of(Tables.ALERTS, "alert_type value live"))
                .containsExactly("feed_silent 45.0 true");
    }

    @Test
    void articleADayLateGetsItsImpactAndAHoleLeavesItNullUntilRefilled() {
        rig.send(flat(1, 150, 10)).send(flat(152, 9_500, 10)).idle(6).restart();

        rig.send(article("late", 600, 87_000, "BTC")).commit();
        assertThat(rig.rows.of(Tables.NEWS_IMPACT, "return_1m return_5m return_30m"))
                .containsExactly("0.0 0.0 null");

        rig.restart().send(flat(151, 151, 10)).commit();
        assertThat(rig.rows.of(Tables.NEWS_IMPACT, "return_1m return_5m return_30m"))
                .containsExactly("0.0 0.0 0.0");
    }
}
