package dev.tickweave.rules.candles;

import static dev.tickweave.rules.Events.BTC;
import static dev.tickweave.rules.Events.at;
import static dev.tickweave.rules.Events.flat;
import static dev.tickweave.rules.Events.trade;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.Origin;
import dev.tickweave.core.market.Quote;
import dev.tickweave.core.market.Side;
import dev.tickweave.core.market.Trade;
import dev.tickweave.core.signal.Signal;
import dev.tickweave.core.table.Tables;
import dev.tickweave.rules.Events;
import dev.tickweave.rules.Rig;
import java.math.BigDecimal;
import java.util.List;
import org.junit.jupiter.api.Test;

class CandleStatusTest {
    private final Rig rig = new Rig();

    @Test
    void onlyCandlesWithBothEdgesProvedAreComplete() {
        assertThat(rig.send(flat(1, 8, 25)).finish().candles("1m", "status trade_count"))
                .containsExactly("partial 2", "complete 2", "complete 3", "partial 1");
    }

    @Test
    void sumsAreExactAndOpenAndCloseFollowTradeIds() {
        rig.send(
                Events.aggregate(3, 3, 1, "0.3", "0.2"),
                Events.aggregate(1, 1, 1, "0.1", "0.1"),
                new Trade(BTC, 2, 2, new BigDecimal("0.7"), new BigDecimal("0.7"), Side.SELL, at(1), Origin.LIVE));

        assertThat(rig.finish()
                        .candles("5m", "open high low close volume quote_volume taker_buy_volume vwap avg_price"))
                .containsExactly("0.1 0.7 0.1 0.3 1 0.56 0.3 0.56 0.366666666666666667");
    }

    @Test
    void refillTurnsIncompleteCandleIntoRepaired() {
        rig.send(flat(1, 7, 10)).send(flat(10, 20, 10)).idle(6);
        assertThat(rig.rows.candles("1m", "status revision").get(1)).isEqualTo("incomplete 0");

        rig.restart().send(flat(8, 9, 10)).commit();

        assertThat(rig.rows.candles("1m", "status revision trade_count"))
                .containsExactly("partial 0 5", "repaired 1 6", "complete 0 6", "partial 0 3");
    }

    @Test
    void holeAtAnEdgeTouchesBothCandlesButRepairsOnlyTheOneItChanges() {
        rig.send(flat(1, 10, 10)).send(flat(12, 20, 10)).idle(6);
        assertThat(rig.rows.candles("1m", "status")).containsExactly("partial", "incomplete", "incomplete", "partial");

        rig.send(flat(11, 11, 10)).commit();

        assertThat(rig.rows.candles("1m", "status")).containsExactly("partial", "repaired", "complete", "partial");
    }

    @Test
    void quietWindowFormsThenClosesOnTimeAndTheNextTradeProvesIt() {
        rig.clock(70).send(trade(1, 50, "100"), trade(2, 70, "101")).commit();
        assertThat(rig.rows.forming("width status close")).contains("1m open 101", "5m open 101");
        assertThat(rig.clock(122).commit().rows.candles("1m", "status")).containsExactly("partial");

        assertThat(rig.clock(123).commit().rows.candles("1m", "status")).containsExactly("partial", "partial");

        rig.clock(500).send(trade(3, 500, "99")).commit();
        assertThat(rig.rows.candles("1m", "status revision")).containsExactly("partial 0", "complete 1");
    }

    @Test
    void heartbeatVouchesForAnEdgeEvenIfItOvertakesTheTrades() {
        rig.clock(121).signal(new Signal.Heartbeat(BTC, 2, at(120.5)));
        rig.restart().send(trade(1, 50, "100"), trade(2, 70, "101")).commit();

        assertThat(rig.rows.candles("1m", "window_start status")).containsExactly(at(60) + " complete");
    }

    @Test
    void lastYearsTradesAreNeverTooLate() {
        rig.send(flat(5_000_000, 5_002_000, 6)).idle(10);

        List<String> statuses = rig.send(flat(1, 40, 6)).finish().candles("1m", "status");

        assertThat(statuses).startsWith("partial", "complete", "complete", "complete", "incomplete", "incomplete");
        assertThat(rig.rows.of(Tables.ENRICHED_TRADES)).hasSize(2_041);
    }

    @Test
    void newIdInsideARecentCompleteWindowRevisesIt() {
        rig.send(flat(1, 20, 10)).commit().send(trade(21, 65, "200")).commit().send(trade(22, 210, "100"));

        assertThat(rig.finish().candles("1m", "status trade_count high").get(1)).isEqualTo("repaired 7 200");
    }

    @Test
    void newIdInsideALongFinishedWindowIsRefusedAndCorruptsNothing() {
        rig.send(flat(1, 2_000, 10)).commit().restart().send(trade(2_001, 365, "200"));

        assertThat(rig.finish().of(Tables.DEAD_LETTERS, "code")).containsExactly("conflict");
        assertThat(rig.rows.of(Tables.CANDLES, "high")).containsOnly("100");
    }

    @Test
    void quotesMakeSampledCandlesAndMayBeFifteenMinutesLate() {
        rig.send(quote(10, "100"), quote(20, "103"), quote(20, "103"), quote(905, "100"))
                .idle(6);
        rig.restart().send(quote(5, "97"), quote(1_500, "100"), quote(30, "1"));

        assertThat(rig.finish().candles("1m", "status open close avg_price volume vwap revision"))
                .startsWith("sampled 97 103 100 null null 1");
        assertThat(rig.rows.of(Tables.DEAD_LETTERS, "code")).containsExactly("too_late");
        assertThat(rig.rows.of(Tables.ENRICHED_TRADES)).isEmpty();
    }

    private static Quote quote(double seconds, String price) {
        return new Quote(new Instrument("yahoo", "BTC-USD"), new BigDecimal(price), at(seconds), Origin.LIVE);
    }
}
