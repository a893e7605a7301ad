package dev.tickweave.rules.candles;

import static dev.tickweave.rules.Events.BTC;
import static dev.tickweave.rules.Events.article;
import static dev.tickweave.rules.Events.at;
import static dev.tickweave.rules.Events.trade;
import static java.math.BigDecimal.ONE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tickweave.core.market.IdKind;
import dev.tickweave.core.market.Origin;
import dev.tickweave.core.market.Trade;
import dev.tickweave.core.signal.Signal;
import dev.tickweave.core.table.Tables;
import dev.tickweave.rules.Rig;
import dev.tickweave.rules.Rows;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class OldBlocksTest {
    private static final int HOURS = 80;
    private static final String CANDLE = "window_start open close volume trade_count";

    private final Rig rig = new Rig();

    @Test
    void candlesAndImpactsBesideOldHolesLeaveTheHeapAndALateTradeStillRepairsThem() {
        Rig unbroken = new Rig();
        long[] hotEntries = new long[HOURS];
        for (int hour = 0; hour < HOURS; hour++) {
            // The move to one minute after it is proved, and the hole spoils the later ones.
            for (Rig each : List.of(rig, unbroken)) {
                each.send(article("n" + hour, hour * 3_600 + 1_620, hour * 3_600 + 1_620, "BTC"));
            }
            unbroken.send(tradesOf(hour)).commit();
            rig.send(tradesOf(hour).stream()
                            .filter(trade -> trade.id() % 60 != 30)
                            .toList())
                    .idle(10);
            hotEntries[hour] = rig.changelog.keySet().stream()
                    .filter(key -> key.matches(".*\u001f(candles\u001fblocks|impacts)\u001f.*"))
                    .count();
        }
        assertThat(hotEntries[HOURS - 1]).isPositive().isEqualTo(hotEntries[HOURS / 2]);
        assertThat(rig.rows.candles("5m", "status"))
                .filteredOn("incomplete"::equals)
                .hasSize(2 * HOURS);

        rig.restart();
        for (int hour = 0; hour < HOURS; hour++) {
            rig.send(tradesOf(hour).get(30)).commit();
        }
        Rows rows = rig.finish();

        assertThat(rows.candles("5m", CANDLE)).isEqualTo(unbroken.finish().candles("5m", CANDLE));
        assertThat(rows.candles("5m", "status")).doesNotContain("incomplete");
        assertThat(rows.of(Tables.DEAD_LETTERS)).isEmpty();
        assertThat(rows.of(Tables.NEWS_IMPACT, "news_id return_1m"))
                .hasSize(HOURS)
                .containsExactlyInAnyOrderElementsOf(unbroken.rows.of(Tables.NEWS_IMPACT, "news_id return_1m"));
    }

    @Test
    void replayThatProvesNothingLeavesOnlyItsLastWeekForTheFlushToClose() {
        for (long from = 0; from < 3_000; from += 100) {
            rig.send(LongStream.range(from, from + 100)
                            .mapToObj(block -> trade(2 * block, block * 300.0, "1"))
                            .toList())
                    .commit();
        }
        assertThat(rig.commit().rows.candles("5m", "status").size()).isBetween(3_000 - 2_016 - 100, 3_000 - 2_016);
        assertThat(rig.finish().candles("5m", "status")).hasSize(3_000).containsOnly("incomplete");
    }

    @Test
    void flushOfMoreOpenWindowsThanOneTransactionShouldCloseTakesSeveral() {
        rig.send(LongStream.range(0, 4_500)
                        .mapToObj(block -> trade(2 * block, block * 300.0, "1"))
                        .toList())
                .transact()
                .transact();

        rig.restart().outOfTime().enqueue(new Signal.Flush("end", true));
        assertThat(rig.transact().flushes()).isZero();

        assertThat(rig.commit().flushes()).isOne();
        assertThat(rig.rows.candles("5m", "status")).hasSize(4_500);
    }

    @Test
    void unverifiedCandlesInsideARecordingBecomeFinalAndItsFirstCanStillBeRevised() {
        long[] stateBytes = new long[6];
        for (int day = 0; day < stateBytes.length; day++) {
            rig.send(LongStream.range(day * 288L, day * 288L + 288)
                    .mapToObj(block -> skipping(10 * block + 10, block * 300.0 + 100))
                    .toList());
            stateBytes[day] = rig.idle(10).changelog.entrySet().stream()
                    .filter(entry -> entry.getKey().contains("candles"))
                    .mapToLong(entry -> entry.getValue().length)
                    .sum();
        }
        assertThat((double) stateBytes[5]).isLessThan(1.05 * (double) stateBytes[3]);

        rig.restart().send(skipping(1, 50), skipping(1_011, 100 * 300 + 101));

        assertThat(rig.finish().candles("5m", "status trade_count"))
                .hasSize(6 * 288)
                .startsWith("unverified 2")
                .containsOnlyOnce("unverified 2");
        assertThat(rig.rows.of(Tables.DEAD_LETTERS, "code")).containsExactly("too_late");
    }

    private static Trade skipping(long id, double seconds) {
        return new Trade(
                BTC, id, id, ONE, ONE, null, at(seconds), Origin.LIVE, IdKind.RISING, 1, null, /* priced= */ true);
    }

    /** One a minute. */
    private static List<Trade> tradesOf(int hour) {
        return LongStream.range(hour * 60L, hour * 60L + 60)
                .mapToObj(id -> trade(id, id * 60.0, Long.toString(100 + id % 7)))
                .toList();
    }
}
