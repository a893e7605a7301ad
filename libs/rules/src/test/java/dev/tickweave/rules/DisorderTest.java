package dev.tickweave.rules;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tickweave.core.market.Origin;
import dev.tickweave.core.market.Trade;
import dev.tickweave.core.news.Article;
import dev.tickweave.core.table.Tables;
import dev.tickweave.core.time.Micros;
import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Seeded properties: whatever the order, the repeats and the restarts, the tables are those of brute force. */
class DisorderTest {
    static IntStream seeds() {
        return IntStream.range(0, 12);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void shuffledRepeatedAndLateTradesGiveTheSameTables(int seed) {
        Random random = new Random(seed);
        BruteForce market = RandomMarket.of(random, 3_000, Origin.LIVE);
        Rig rig = new Rig();
        market.articles().forEach(rig::send);

        for (Trade trade : disordered(market.trades(), random)) {
            rig.send(trade);
            if (random.nextInt(60) == 0) {
                rig.idle(random.nextInt(8));
                if (random.nextInt(6) == 0) {
                    rig.restart().send(market.articles().get(random.nextInt(25)));
                }
            }
        }
        Rows rows = rig.finish();

        assertTablesEqual(rows, market);
        List<String> statuses = rows.candles("1m", "status");
        assertThat(statuses).startsWith("partial").endsWith("partial");
        assertThat(statuses.subList(1, statuses.size() - 1)).isSubsetOf("complete", "repaired");
        assertThat(rows.of(Tables.GAPS, "status")).isNotEmpty().containsOnly("repaired");
        assertThat(rig.holes).isEmpty();
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void articlesThatArriveWhenTheyBecomeKnownGiveTheSameTablesAsARebuild(int seed) {
        Random random = new Random(seed);
        BruteForce market = RandomMarket.of(random, 2_000, Origin.LIVE);
        Deque<Article> waiting = market.articles().stream()
                .sorted(Comparator.comparingLong(Article::knownMicros))
                .collect(Collectors.toCollection(ArrayDeque::new));
        Rig rig = new Rig(Map.of("TICKWEAVE_SPIKE_THRESHOLD", "0.003"));

        for (Trade trade : market.trades()) {
            while (!waiting.isEmpty() && waiting.peek().knownMicros() <= trade.timeMicros()) {
                rig.commit().send(waiting.remove());
            }
            rig.send(trade);
            if (random.nextInt(40) == 0) {
                rig.commit().restart();
            }
        }
        waiting.forEach(rig::send);
        Rows rows = rig.finish();

        assertTablesEqual(rows, market);
        assertThat(rows.of(Tables.CANDLES, "revision")).containsOnly("0");
        assertThat(rows.of(Tables.ALERTS, "event_time price"))
                .isNotEmpty()
                .containsExactlyInAnyOrderElementsOf(market.spikes(new BigDecimal("0.003")));
    }

    @Test
    void stateAndChangelogDoNotGrowWithTrades() {
        Rig rig = new Rig();
        List<Long> stateBytes = new ArrayList<>();
        long perCommit = 200;
        for (int commit = 0; commit < 400; commit++) {
            rig.send(Events.flat(1L + commit * perCommit, (commit + 1L) * perCommit, 10))
                    .commit();
            stateBytes.add(rig.stateBytes());
        }

        assertThat(stateBytes.get(399)).isLessThan(Collections.max(stateBytes.subList(0, 200)) * 11 / 10);
        long before = rig.changelogRecords();
        rig.send(LongStream.range(80_001, 85_000)
                        .mapToObj(id -> Events.trade(id, 800_001, "100"))
                        .toList())
                .commit();
        assertThat(rig.changelogRecords() - before).isLessThan(30);
    }

    private static void assertTablesEqual(Rows rows, BruteForce market) {
        assertThat(rows.candles("1m", BruteForce.CANDLE_COLUMNS)).isEqualTo(market.candles(Micros.MINUTE));
        assertThat(rows.candles("5m", BruteForce.CANDLE_COLUMNS)).isEqualTo(market.candles(5 * Micros.MINUTE));
        assertThat(sorted(rows.of(Tables.ENRICHED_TRADES, "trade_id news_id"))).isEqualTo(sorted(market.enriched()));
        assertThat(sorted(rows.of(Tables.TRADE_NEWS_PAIRS, "trade_id news_id"))).isEqualTo(sorted(market.pairs()));
        assertThat(sorted(rows.of(Tables.NEWS_IMPACT, BruteForce.IMPACT_COLUMNS)))
                .isEqualTo(sorted(market.impacts()));
        assertThat(rows.of(Tables.NEWS)).hasSize(market.articles().size());
        assertThat(rows.of(Tables.DEAD_LETTERS)).isEmpty();
    }

    private static List<String> sorted(List<String> rows) {
        return rows.stream().sorted().toList();
    }

    /** Jostles neighbours, sends some twice, and holds a few runs back for a long time. */
    private static List<Trade> disordered(List<Trade> trades, Random random) {
        NavigableMap<Double, Trade> arrivals = new TreeMap<>();
        double held = 0;
        for (int i = 0; i < trades.size(); i++) {
            if (i % 40 == 0) {
                held = random.nextInt(8) == 0 ? random.nextInt(4_000) : 0;
            }
            arrivals.put(i + held + random.nextDouble() * 5, trades.get(i));
            if (random.nextInt(10) == 0) {
                arrivals.put(i + random.nextDouble() * 3_000, trades.get(i));
            }
        }
        return List.copyOf(arrivals.values());
    }
}
