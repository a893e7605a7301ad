package dev.tickweave.cli.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tickweave.core.kafka.EnricherDrain;
import dev.tickweave.core.kafka.KafkaSettings;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.store.Advance;
import dev.tickweave.core.store.Delivery;
import dev.tickweave.core.store.Shard;
import dev.tickweave.core.store.Store;
import dev.tickweave.core.table.RowBatch;
import dev.tickweave.core.table.RowBatchBuilder;
import dev.tickweave.core.table.Table;
import dev.tickweave.core.table.Tables;
import dev.tickweave.embedded.EmbeddedDatabase;
import dev.tickweave.embedded.Loopback;
import dev.tickweave.lake.LakeReader;
import dev.tickweave.lake.LakeSettings;
import dev.tickweave.lake.LakeStore;
import dev.tickweave.lake.RowFilter;
import dev.tickweave.testkit.BucketFront;
import dev.tickweave.testkit.TestBucket;
import dev.tickweave.testkit.TestDatabase;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/**
 * Records the same seeded input undisturbed and under faults. The tables must equal a brute-force result, and each
 * other. {@code -Dkills}, {@code -Dfaults} and {@code -Dseed} make longer runs.
 */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@Tag("slow")
class FaultRunIT {
    private static final int KILLS = Integer.getInteger("kills", Saboteur.TARGETS.size());
    private static final int FAULTS = Integer.getInteger("faults", Disasters.Kind.values().length);
    private static final int TRADES = Math.max(20_000, 500 * Math.max(KILLS, FAULTS));
    private static final long SEED = Long.getLong("seed", 1);
    private static final List<String> FILLED = List.of(
            "raw_trades",
            "enriched_trades",
            "trade_news_pairs",
            "candles",
            "news",
            "macro",
            "news_impact",
            "alerts",
            "dead_letters");

    @TempDir
    static Path calm;

    private static LakeRows undisturbed;

    @BeforeAll
    static void recordUndisturbed() throws IOException {
        try (FaultSources sources = new FaultSources(TRADES);
                Launch up = Launch.start(calm, sources.environment(), "up", "--port", 0)) {
            JsonNode run = up.awaitReady(calm.resolve("data"));
            sources.begin(run.get("kafka").asText());
            finish(sources, up, run);
            undisturbed = LakeRows.read(calm.resolve("data/lake"));
            new BruteForceTables(sources).assertEqualTo(undisturbed);
        }
    }

    @Test
    @Order(1)
    void killsPausesAndFailedCallsLoseAndDoubleNothing(@TempDir Path folder) throws IOException {
        try (TestBucket bucket = TestBucket.startWithoutSignatures();
                BucketFront front = new BucketFront(bucket.url(), false);
                FaultSources sources = new FaultSources(TRADES)) {
            Map<String, String> variables = sources.environment();
            variables.putAll(bucket.env("lake"));
            variables.put("AWS_ENDPOINT_URL", front.url());
            Random random = new Random(SEED);
            Saboteur saboteur = new Saboteur(folder.resolve("data"), random);
            try (Launch up = Launch.start(folder, variables, "up", "--port", 0)) {
                JsonNode run = up.awaitReady(folder.resolve("data"));
                sources.begin(run.get("kafka").asText());
                awaitCount(run, "enriched_trades", 2);
                sabotage(saboteur, sources, () -> {
                    front.callsToRefuse.addAndGet(random.nextInt(3));
                    front.repliesToLose.addAndGet(random.nextInt(2));
                });
                finish(sources, up, run);
            }
            assertThat(front.repliesToLose.get() + front.callsToRefuse.get())
                    .as("faults left unused")
                    .isZero();

            LakeRows lake = LakeRows.read(variables);
            new BruteForceTables(sources).assertEqualTo(lake);
            assertThat(lake.tables()).containsKeys(FILLED.toArray(String[]::new));
            assertEqualToUndisturbed(lake, List.copyOf(lake.tables().keySet()), row -> {});
            assertClean(Launch.start(folder, variables, "audit"));
        }
    }

    @Test
    @Order(1)
    void freezesPowerCutsLostBrokersAndFullDisksLoseAndDoubleNothing(@TempDir Path folder) throws IOException {
        try (FaultSources sources = new FaultSources(TRADES);
                Disasters disasters = new Disasters(folder, sources, new Random(SEED))) {
            JsonNode run = disasters.start();
            sources.begin(run.get("kafka").asText());
            awaitCount(run, "enriched_trades", 2);
            int through = 0;
            for (Disasters.Kind kind : disasters.plan(FAULTS)) {
                through += (TRADES - 1) / (FAULTS + 1);
                disasters.strike(kind, through);
            }
            finish(sources, disasters.up(), disasters.recovered());

            LakeRows lake = disasters.lake();
            new BruteForceTables(sources).assertEqualTo(lake);
            // A producer that sends again repeats raw trades and dead letters.
            assertEqualToUndisturbed(
                    lake,
                    List.of("enriched_trades", "trade_news_pairs", "candles", "news", "macro", "news_impact", "alerts"),
                    FaultRunIT::dropTracesOfRepair);
            assertClean(disasters.launch("audit"));
            System.out.println(2 * TRADES + " trades came through " + disasters.struck() + " with seed " + SEED);
        }
    }

    @Test
    @Order(2)
    void auditFailsOnARemovedRowADoubledRowAndAChangedCandle() throws IOException {
        try (EmbeddedDatabase database = EmbeddedDatabase.start(calm.resolve("data/postgres"), Loopback.freePort())) {
            TestDatabase.query(
                    database.url(), "DELETE FROM enriched_trades WHERE symbol = 'BTCUSDT' AND trade_id = 1000100");
        }
        LakeSettings lake = LakeSettings.from(
                new Settings(Map.of("LAKEHOUSE_PATH", calm.resolve("data/lake").toString())));
        storeAgain(lake, Tables.ENRICHED_TRADES, "side", "sell");
        storeAgain(lake, Tables.RAW_TRADES, "origin", "live");
        storeAgain(lake, Tables.CANDLES, "high", new BigDecimal("9999"));

        try (Launch audit = Launch.start(calm, Map.of(), "audit")) {
            assertThat(audit.exitsWith(1).out())
                    .contains("enriched_trades: binance BTCUSDT 1000100 is missing from PostgreSQL")
                    .containsPattern("enriched_trades: binance BTCUSD. \\d+ is in the lake twice")
                    .containsPattern("raw_trades: offset \\d+ of partition \\d is in the lake twice")
                    .containsPattern("candles: .* has high 9999 and not 4\\d{3}")
                    .containsPattern("candles: .* is not the same in the lake and in PostgreSQL");
        }
    }

    private static void sabotage(Saboteur saboteur, FaultSources sources, Runnable failCalls) {
        List<String> plan = saboteur.plan(KILLS);
        int step = (sources.size() - 1) / (KILLS + 1);
        for (int i = 0; i < KILLS; i++) {
            int through = (i + 1) * step;
            if (i == KILLS / 2) {
                saboteur.pauseWriter(() -> sources.playThrough(through - step / 2, false));
            }
            // Kills come in bursts that overlap each other's recovery, but each burst finds the pipeline at work.
            if (i % 4 == 3) {
                saboteur.awaitAllReady();
            }
            sources.playThrough(through, false);
            failCalls.run();
            saboteur.killAtRandomMoment(plan.get(i));
        }
        saboteur.awaitAllReady();
    }

    private static void finish(FaultSources sources, Launch up, JsonNode run) {
        sources.playThrough(sources.size(), true);
        awaitCount(run, "enriched_trades", 2L * sources.size());
        awaitCount(run, "news WHERE source <> 'Desk'", FaultSources.POLLED_ARTICLES);
        awaitCount(run, "macro WHERE indicator = 'DGS10'", FaultSources.POLLED_VALUES);
        awaitCount(run, "gaps WHERE status <> 'repaired'", 0);
        KafkaSettings kafka = KafkaSettings.from(
                new Settings(Map.of(KafkaSettings.BOOTSTRAP, run.get("kafka").asText())));
        new EnricherDrain(kafka).await(List.of(Topics.TRADES), true, left -> {});
        up.signalGroup("TERM").exitsWith(0);
    }

    static void awaitCount(JsonNode run, String from, long count) {
        await().atMost(Launch.PATIENCE)
                .pollInterval(Duration.ofMillis(500))
                .ignoreExceptions()
                .untilAsserted(() -> assertThat(
                                TestDatabase.query(run.get("postgres").asText(), "SELECT count(*) FROM " + from))
                        .as(from)
                        .containsExactly(Map.of("count", count)));
    }

    private static void assertClean(Launch audit) {
        try (audit) {
            assertThat(audit.exitsWith(0).out())
                    .contains("rows compared with PostgreSQL", "No differences")
                    .doesNotContain("Known hole");
        }
    }

    private static void assertEqualToUndisturbed(
            LakeRows lake, List<String> tables, Consumer<Map<String, Object>> allowance) {
        for (String table : tables) {
            List<String> expected = comparable(undisturbed, table, allowance).toList();
            assertThat(expected.isEmpty() && FILLED.contains(table))
                    .as(table + " is empty")
                    .isFalse();
            LakeRows.assertSame(table, comparable(lake, table, allowance), expected.stream());
        }
    }

    /** A table's rows as text, without what rightly records the faults or the wall clock. */
    private static Stream<String> comparable(LakeRows lake, String table, Consumer<Map<String, Object>> allowance) {
        return lake.rows(table)
                .map(TreeMap::new)
                .filter(row -> keepComparable(table, row))
                .map(row -> {
                    allowance.accept(row);
                    return row.toString();
                });
    }

    /** A rebuilt candle is a revision, and an alert that only PostgreSQL still had comes back with its keys reordered. */
    private static void dropTracesOfRepair(Map<String, Object> row) {
        row.keySet().removeAll(Set.of("revision", "status"));
        row.computeIfPresent("evidence", (column, json) -> withSortedKeys(Launch.json((String) json)));
    }

    private static Object withSortedKeys(JsonNode node) {
        if (!node.isObject()) {
            return node.isArray()
                    ? node.valueStream().map(FaultRunIT::withSortedKeys).toList()
                    : node;
        }
        Map<String, Object> sorted = new TreeMap<>();
        node.forEachEntry((key, value) -> sorted.put(key, withSortedKeys(value)));
        return sorted;
    }

    private static boolean keepComparable(String table, Map<String, Object> row) {
        row.keySet().removeAll(List.of("kafka_timestamp", "kafka_offset", "offset"));
        if (table.equals("instruments") || (table.equals("news") && !"Desk".equals(row.get("source")))) {
            row.remove("known_at");
        }
        if (!"BTCUSDT".equals(row.get("symbol"))) {
            return true;
        }
        // A killed ingester leaves holes, and their refill revises candles and repeats raw trades.
        row.remove("revision");
        row.replace("status", "repaired", "complete");
        return !List.of("raw_trades", "gaps", "alerts").contains(table);
    }

    /** Writes a table's first row to the lake again, with one value changed. */
    private static void storeAgain(LakeSettings settings, Table table, String column, Object value) {
        List<Object[]> rows = new ArrayList<>();
        try (LakeReader lake = LakeReader.open(settings)) {
            lake.table(table.name()).orElseThrow().read(RowFilter.ALL, rows::add);
        }
        rows.get(0)[table.indexOf(column)] = value;
        RowBatch batch =
                RowBatch.decode(new RowBatchBuilder(table).add(rows.get(0)).toBytes());
        Shard shard = new Shard(table.name(), "tampering", 0);
        try (Store lake = LakeStore.open(settings, Clock.systemUTC())) {
            OptionalLong position = lake.position(shard);
            lake.add(new Delivery(batch, shard, 0, (row, reason) -> {
                throw new AssertionError(reason);
            }));
            assertThat(lake.commit(table.name(), List.of(new Advance(shard, position, 1))))
                    .isTrue();
        }
    }
}
