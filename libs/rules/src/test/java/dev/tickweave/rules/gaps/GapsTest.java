package dev.tickweave.rules.gaps;

import static dev.tickweave.rules.Events.BTC;
import static dev.tickweave.rules.Events.aggregate;
import static dev.tickweave.rules.Events.at;
import static dev.tickweave.rules.Events.flat;
import static dev.tickweave.rules.Events.trade;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tickweave.core.market.Origin;
import dev.tickweave.core.market.Side;
import dev.tickweave.core.market.Trade;
import dev.tickweave.core.signal.Hole;
import dev.tickweave.core.signal.Signal;
import dev.tickweave.core.table.Tables;
import dev.tickweave.rules.Rig;
import dev.tickweave.rules.Rows;
import java.math.BigDecimal;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class GapsTest {
    private static final String GAP = "first_id last_id status missing";

    private final Rig rig = new Rig();

    @Test
    void idThatIsUsedAgainOnAnotherDayIsADeadLetterAndNotARepeat() {
        rig.send(flat(1, 3, 1)).commit().restart().send(trade(2, 2, "100"), trade(2, 86_400, "100"));

        assertThat(rig.finish().of(Tables.DEAD_LETTERS, "code offset")).containsExactly("conflict 4");
    }

    @Test
    void tradesThatAreOnlyOutOfOrderMakeNoHole() {
        rig.send(flat(1, 3, 1)).send(flat(6, 9, 1)).idle(1).send(flat(4, 5, 1)).idle(10);

        assertThat(rig.rows.of(Tables.GAPS)).isEmpty();
    }

    @Test
    void liveHoleRightAfterAReplayDoesNotWaitAsLongAsAReplayedOne() {
        rig.send(new Trade(BTC, 1, 1, BigDecimal.TEN, BigDecimal.ONE, Side.BUY, at(1), Origin.REPLAY))
                .idle(1);

        rig.send(flat(2, 3, 1)).send(flat(6, 9, 1)).idle(2);

        assertThat(rig.rows.of(Tables.GAPS, GAP)).containsExactly("4 5 open 2");
    }

    @Test
    void holeAcrossARestartIsAskedForNarrowedAndRepaired() {
        rig.send(flat(1, 3, 1)).commit().restart().send(flat(10, 12, 1)).idle(2);
        assertThat(rig.rows.of(Tables.GAPS, GAP)).containsExactly("4 9 open 6");
        assertThat(rig.holes.values()).containsExactly(new Hole(BTC, 4, 9, at(3), at(10)));

        rig.send(flat(4, 6, 1)).idle(1).restart();
        assertThat(rig.holes.values()).containsExactly(new Hole(BTC, 7, 9, at(6), at(10)));

        rig.send(flat(7, 9, 1)).idle(1);
        assertThat(rig.rows.of(Tables.GAPS, GAP)).containsExactly("4 9 repaired 0");
        assertThat(rig.holes).isEmpty();
        assertThat(rig.rows.of(Tables.ALERTS, "alert_type value")).containsExactly("feed_gap 6.0");
    }

    @Test
    void whatTheVenueLacksEndsUnrecoverableEvenIfThatNewsOvertakesTheRefill() {
        rig.send(flat(1, 7, 10)).send(flat(12, 20, 10)).idle(6);

        rig.signal(new Signal.Unfillable(BTC, 10, 11, "the venue has no such trades"))
                .idle(1);
        assertThat(rig.rows.of(Tables.GAPS, "status")).containsExactly("open");
        rig.restart().send(flat(8, 9, 10)).idle(1);

        assertThat(rig.rows.of(Tables.GAPS, GAP + " reason"))
                .containsExactly("8 11 unrecoverable 2 the venue has no such trades");
        assertThat(rig.holes).isEmpty();
        assertThat(rig.rows.candles("1m", "status").get(1)).isEqualTo("incomplete");
    }

    @Test
    void hugeHoleIsNotFetchedAndSplitsAroundALaterFile() {
        rig.send(flat(1, 2, 1)).send(flat(9_000_000, 9_000_001, 1)).idle(3);
        rig.send(flat(4_000_000, 4_000_001, 1)).idle(3);

        assertThat(rig.rows.of(Tables.GAPS, GAP))
                .containsExactly("3 3999999 open 3999997", "4000002 8999999 open 4999998");
        assertThat(rig.holes).isEmpty();
    }

    @Test
    void heartbeatRevealsAHoleOnlyOnceTheTradesBeforeItAreIn() {
        rig.send(flat(1, 2, 1)).signal(new Signal.Missed(BTC, 6, 8, at(9))).idle(3);
        assertThat(rig.rows.of(Tables.GAPS)).isEmpty();

        rig.send(flat(3, 5, 1)).idle(1);
        assertThat(rig.rows.of(Tables.GAPS, GAP)).containsExactly("6 8 open 3");

        rig.send(flat(6, 8, 1)).idle(1);
        assertThat(rig.rows.of(Tables.GAPS, GAP)).containsExactly("6 8 repaired 0");
    }

    @Test
    void aggregatesCountOnlyWhatWasNotSeen() {
        rig.send(trade(1, 1, "99"), aggregate(2, 2, 2, "100", "0.1"), aggregate(4, 4, 2, "100", "0.2"));
        rig.send(aggregate(9, 9, 3, "101", "0.3"), trade(10, 4, "102")).idle(3).restart();

        rig.send(aggregate(2, 5, 2, "100", "1"), aggregate(6, 9, 3, "101", "2"), aggregate(2, 5, 2, "100", "1"));
        Rows rows = rig.send(aggregate(7, 7, 3, "101", "0.5")).finish();

        assertThat(rows.candles("1m", "trade_count volume quote_volume")).containsExactly("10 5 503");
        assertThat(rows.of(Tables.ENRICHED_TRADES, "trade_id trade_count quantity"))
                .endsWith("3 2 0.7", "6 3 1.7");
        assertThat(rows.of(Tables.GAPS, "status")).containsOnly("repaired");
        assertThat(rig.count("duplicates", "kind", "trade")).isEqualTo(2);
    }

    @Test
    void aggregateThatContradictsWhatWasSeenIsADeadLetter() {
        rig.send(aggregate(1, 1, 1, "100", "5"), aggregate(1, 3, 1, "100", "4"));

        assertThat(rig.finish().of(Tables.DEAD_LETTERS, "code offset")).containsExactly("conflict 1");
        assertThat(rig.rows.candles("1m", "volume")).containsExactly("5");
    }

    @Test
    void idsThatNeverStepByOneDoNotGrowTheStateWithoutBound() {
        int size = SeenTradeIds.MOST_RANGES + 10;
        rig.send(IntStream.rangeClosed(1, size)
                        .mapToObj(i -> trade(i * 2L, i / 100.0, "100"))
                        .toList())
                .idle(601)
                .send(trade(size * 2L + 1, 300, "100"))
                .commit();

        rig.restart()
                .send(trade(2, 0.01, "100"), trade(size * 2L, size / 100.0, "100"))
                .commit();

        assertThat(rig.rows.of(Tables.ENRICHED_TRADES)).hasSize(size + 1);
        assertThat(rig.rows.of(Tables.DEAD_LETTERS, "code")).containsExactly("too_late");
    }
}
