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
import dev.tickweave.core.table.Column;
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
import dev.tickweave.lake.StoredTable;
import dev.tickweave.testkit.BucketFront;
import dev.tickweave.testkit.TestBucket;
import dev.tickweave.testkit.TestDatabase;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/** Records the same input twice, once undisturbed and once under faults. {@code -Dkills=50} is the long form. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@Tag("slow")
class FaultRunIT {
    private static final int KILLS = Integer.getInteger("kills", Saboteur.TARGETS.size());
    private static final boolean LONG = KILLS > Saboteur.TARGETS.size();
    private static final int TRADES = LONG ? 136_612 : 20_000;
    private static final long SEED = Long.getLong("seed", 1);

    @TempDir
    static Path calm;

    @BeforeAll
    static void recordUndisturbed() throws IOException {
        try (FaultSources sources = new FaultSources(TRADES);
                Launch up = Launch.start(calm, sources.environment(), "up", "--port", 0)) {
            JsonNode run = up.awaitReady(calm.resolve("data"));
            sources.begin(run.get("kafka").asText());
            finish(sources, up, run);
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
            Saboteur saboteur = new Saboteur(folder.resolve("data"), front, new Random(SEED));
            try (Launch up = Launch.start(folder, variables, "up", "--port", 0)) {
                JsonNode run = up.awaitReady(folder.resolve("data"));
                sources.begin(run.get("kafka").asText());
                awaitCount(run, "enriched_trades", 2);
                sabotage(saboteur, sources);
                finish(sources, up, run);
            }
            assertThat(front.repliesToLose.get() + front.callsToRefuse.get())
                    .as("faults left unused")
                    .isZero();

            Map<String, List<String>> expected =
                    tables(Map.of("LAKEHOUSE_PATH", calm.resolve("data/lake").toString()));
            tables(variables).forEach((table, rows) -> {
                assertThat(expected.get(table)).as(table).isNotEmpty();
                Set<String> stored = Set.copyOf(rows);
                assertThat(expected.get(table).stream()
                                .filter(row -> !stored.contains(row))
                                .limit(5))
                        .as("lost from " + table)
                        .isEmpty();
                assertThat(rows.size())
                        .as("rows in " + table)
                        .isEqualTo(expected.get(table).size());
            });
            try (Launch audit = Launch.start(folder, variables, "audit")) {
                assertThat(audit.exitsWith(0).out())
                        .contains("rows compared with PostgreSQL", "No differences")
                        .doesNotContain("Known hole");
                System.out.println(KILLS + " kills with seed " + SEED + ". Slowest recoveries: "
                        + saboteur.slowestRecovery() + "\n" + audit.out());
            }
        }
    }

    @Test
    @Order(2)
    void auditFailsOnARemovedRowADoubledRowAndAChangedCandle() throws IOException {
        try (EmbeddedDatabase database = EmbeddedDatabase.start(calm.resolve("data/postgres"), Loopback.freePort())) {
            TestDatabase.query(
                    database.url(), "DELETE FROM enriched_trades WHERE symbol = 'BTCUSDT' AND trade_id = 109344100");
        }
        LakeSettings lake = LakeSettings.from(
                new Settings(Map.of("LAKEHOUSE_PATH", calm.resolve("data/lake").toString())));
        storeAgain(lake, Tables.ENRICHED_TRADES, "side", "sell");
        storeAgain(lake, Tables.RAW_TRADES, "origin", "live");
        storeAgain(lake, Tables.CANDLES, "high", new BigDecimal("9999"));

        try (Launch audit = Launch.start(calm, Map.of(), "audit")) {
            assertThat(audit.exitsWith(1).out())
                    .contains("enriched_trades: binance BTCUSDT 109344100 is missing from PostgreSQL")
                    .containsPattern("enriched_trades: binance BTCUSD. \\d+ is in the lake twice")
                    .containsPattern("raw_trades: offset \\d+ of partition \\d is in the lake twice")
                    .containsPattern("candles: .* has high 9999 and not 4\\d{3}")
                    .containsPattern("candles: .* is not the same in the lake and in PostgreSQL");
        }
    }

    private static void sabotage(Saboteur saboteur, FaultSources sources) {
        List<String> plan = saboteur.plan(KILLS);
        int step = (sources.size() - 1) / (KILLS + 1);
        Set<String> timed = new HashSet<>(List.of("kafka", "postgres"));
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
            if (LONG && timed.add(plan.get(i))) {
                saboteur.killAndTime(plan.get(i));
            } else {
                saboteur.killAtRandomMoment(plan.get(i));
            }
        }
        saboteur.awaitAllReady();
    }

    private static void finish(FaultSources sources, Launch up, JsonNode run) {
        sources.playThrough(sources.size(), true);
        awaitCount(run, "enriched_trades", 2L * sources.size());
        awaitCount(run, "news WHERE source <> 'Desk'", 3);
        awaitCount(run, "macro", 1_250);
        awaitCount(run, "gaps WHERE status <> 'repaired'", 0);
        KafkaSettings kafka = KafkaSettings.from(
                new Settings(Map.of(KafkaSettings.BOOTSTRAP, run.get("kafka").asText())));
        new EnricherDrain(kafka).await(List.of(Topics.TRADES), true, left -> {});
        up.signalGroup("TERM").exitsWith(0);
    }

    private static void awaitCount(JsonNode run, String from, long count) {
        await().atMost(Launch.PATIENCE)
                .pollInterval(Duration.ofMillis(500))
                .ignoreExceptions()
                .untilAsserted(() -> assertThat(
                                TestDatabase.query(run.get("postgres").asText(), "SELECT count(*) FROM " + from))
                        .as(from)
                        .containsExactly(Map.of("count", count)));
    }

    /** Each table's rows as text, without what rightly records the faults or the wall clock. */
    private static Map<String, List<String>> tables(Map<String, String> variables) {
        Map<String, List<String>> tables = new TreeMap<>();
        try (LakeReader lake = LakeReader.open(LakeSettings.from(new Settings(variables)))) {
            for (String name : lake.tables()) {
                StoredTable table = lake.table(name).orElseThrow();
                List<Column> columns = table.declaration().columns();
                table.read(RowFilter.ALL, values -> {
                    Map<String, Object> row = new TreeMap<>();
                    IntStream.range(0, values.length)
                            .forEach(i -> row.put(columns.get(i).name(), values[i]));
                    if (keepComparable(name, row)) {
                        tables.computeIfAbsent(name, unused -> new ArrayList<>())
                                .add(row.toString());
                    }
                });
            }
        }
        assertThat(tables)
                .containsOnlyKeys(
                        "raw_trades",
                        "enriched_trades",
                        "trade_news_pairs",
                        "candles",
                        "news",
                        "macro",
                        "news_impact",
                        "alerts",
                        "dead_letters");
        return tables;
    }

    private static boolean keepComparable(String table, Map<String, Object> row) {
        row.keySet().removeAll(List.of("kafka_timestamp", "kafka_offset", "offset"));
        if (table.equals("news") && !"Desk".equals(row.get("source"))) {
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
