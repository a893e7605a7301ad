package dev.tickweave.rules.context;

import static dev.tickweave.rules.Events.article;
import static dev.tickweave.rules.Events.flat;
import static dev.tickweave.rules.Events.trade;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tickweave.core.signal.Signal;
import dev.tickweave.core.table.Table;
import dev.tickweave.core.table.Tables;
import dev.tickweave.rules.MemoryContextLog;
import dev.tickweave.rules.Rig;
import dev.tickweave.rules.Rows;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** A transaction that never ends is aborted and tried again for ever, so each must be able to stop early. */
class BoundedWorkTest {
    private final Rig rig = new Rig();

    @Test
    void largeFileOfArticlesIsSpreadOverTransactionsAndATradeWaitsForTheLast() {
        int articles = 3 * MemoryContextLog.SLICE_RECORDS;
        IntStream.range(0, articles).forEach(i -> rig.send(article("n" + i, i * 3_600, i * 3_600, "BTC")));
        rig.send(trade(1, 1_000, "1"), trade(2, articles * 3_600, "1"));

        for (int slices = 1; slices <= 3; slices++) {
            rig.transact().restart();
            assertThat(rig.rows.of(Tables.NEWS)).hasSize(slices * MemoryContextLog.SLICE_RECORDS);
            assertThat(rig.rows.of(Tables.ENRICHED_TRADES)).isEmpty();
        }

        assertThat(rig.finish().of(Tables.ENRICHED_TRADES, "news_id")).containsExactly("n0", "n" + (articles - 1));
        assertThat(rig.rows.of(Tables.NEWS)).hasSize(articles);
    }

    @Test
    void transactionThatIsOutOfTimeLeavesTheRestOfItsSliceOfArticles() {
        IntStream.range(0, 3).forEach(i -> rig.send(article("n" + i, i, i, "BTC")));

        assertThat(rig.outOfTime().transact().rows.of(Tables.NEWS, "news_id")).containsExactly("n0");
        assertThat(rig.restart().commit().rows.of(Tables.NEWS, "news_id")).containsExactly("n0", "n1", "n2");
    }

    @Test
    void transactionsThatAreAlwaysOutOfTimeAndCrashesBetweenThemChangeNoRow() {
        Rows expected = lateNews(rig).finish();

        Rig hurried = lateNews(new Rig().outOfTime());
        int transactions = 0;
        for (; hurried.transact().isBehind(); transactions++) {
            if (transactions % 3 == 0) {
                hurried.restart();
            }
        }
        Rows rows = hurried.finish();

        assertThat(transactions).isGreaterThan(20);
        for (Table table :
                List.of(Tables.ENRICHED_TRADES, Tables.TRADE_NEWS_PAIRS, Tables.CANDLES, Tables.NEWS_IMPACT)) {
            assertThat(rows.of(table)).isNotEmpty().containsExactlyInAnyOrderElementsOf(expected.of(table));
        }
    }

    @Test
    void ticksAndAFlushWaitThroughACrashWhileKafkaDoesNotAnswer() {
        rig.send(article("a", 0, 0, "BTC")).send(trade(1, 10, "1")).log.answer(false);
        rig.enqueue(new Signal.Flush("end", true)).transact().restart().transact();
        assertThat(rig.rows.of(Tables.ENRICHED_TRADES)).isEmpty();
        assertThat(rig.flushes()).isZero();

        rig.log.answer(true);
        assertThat(rig.commit().rows.of(Tables.ENRICHED_TRADES, "news_id")).containsExactly("a");
        assertThat(rig.flushes()).isOne();
    }

    @Test
    void taskThatHoldsManyTicksAsksForNoMore() {
        rig.log.answer(false);
        assertThat(rig.send(flat(1, 100, 1)).transact().isFull()).isFalse();
        assertThat(rig.send(flat(101, 40_000, 0.1)).transact().isFull()).isTrue();
        rig.log.answer(true);
        assertThat(rig.commit().isFull()).isFalse();
    }

    private static Rig lateNews(Rig rig) {
        rig.send(flat(1, 200, 2)).commit();
        IntStream.range(0, 20).forEach(i -> rig.send(article("n" + i, 300 + i, 400, "BTC")));
        return rig.send(flat(201, 600, 2));
    }
}
