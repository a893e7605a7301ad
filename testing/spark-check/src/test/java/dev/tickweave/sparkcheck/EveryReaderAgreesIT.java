package dev.tickweave.sparkcheck;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.kafka.KafkaSettings;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.store.Advance;
import dev.tickweave.core.store.Delivery;
import dev.tickweave.core.store.Shard;
import dev.tickweave.core.store.Store;
import dev.tickweave.core.table.RowBatch;
import dev.tickweave.core.table.RowBatchBuilder;
import dev.tickweave.core.table.Table;
import dev.tickweave.core.table.Tables;
import dev.tickweave.core.time.Micros;
import dev.tickweave.embedded.Tether;
import dev.tickweave.forecast.Forecast;
import dev.tickweave.forecast.inputs.Horizon;
import dev.tickweave.lake.LakeSettings;
import dev.tickweave.lake.LakeStore;
import dev.tickweave.testkit.Checkout;
import dev.tickweave.testkit.TestDatabase;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** After a replay through the whole pipeline, Spark, {@code export} and PostgreSQL have the same rows in every table. */
@Timeout(value = 10, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class EveryReaderAgreesIT {
    private static final Duration PATIENCE = Duration.ofMinutes(4);
    private static final Instant START = Instant.parse("2024-03-01T23:40:00Z");
    private static final List<Table> LAKE_TABLES =
            Tables.ALL.stream().filter(table -> table.is(Table.Trait.LAKE)).toList();

    @TempDir
    Path folder;

    @Test
    void everyTableHasTheSameRowsEverywhere() throws IOException {
        Spark spark = Spark.shared();
        Map<Table, List<List<Object>>> warehouse = replayAndReadTheWarehouse();
        Path lake = folder.resolve("data/lake");
        commitPastACheckpoint(lake);

        for (Table table : LAKE_TABLES) {
            Process export = launch("export", table.name(), "--format", "jsonl");
            List<List<Object>> bySpark = spark.rows(table, Spark.table(lake.resolve(table.name())));
            Tether.awaitExit(export, PATIENCE);
            assertThat(export.exitValue()).as(this::errors).isZero();

            assertThat(lake.resolve(table.name()).resolve("_delta_log/_last_checkpoint"))
                    .exists();
            assertThat(bySpark).as("%s, read by Spark", table.name()).isNotEmpty();
            assertThat(parse(table, Files.readAllLines(folder.resolve("out"))))
                    .as("%s, exported", table.name())
                    .containsExactlyInAnyOrderElementsOf(bySpark);
            if (table.is(Table.Trait.WAREHOUSE)) {
                assertThat(warehouse.get(table))
                        .as("%s, in PostgreSQL", table.name())
                        .containsExactlyInAnyOrderElementsOf(bySpark);
            }
        }
        assertThePipelineGoesOnAfterSparkRewrites(spark, lake.resolve("raw_trades"));
    }

    /** The packaged writer then reads a commit and a checkpoint with fields that it never writes itself. */
    private void assertThePipelineGoesOnAfterSparkRewrites(Spark spark, Path tableFolder) throws IOException {
        String table = Spark.table(tableFolder);
        long before = Long.parseLong(spark.sql("SELECT count(*) FROM " + table).get(0));
        spark.sql("ALTER TABLE " + table + " SET TBLPROPERTIES ('delta.checkpointInterval' = '2')");
        for (int rewrite = 0; rewrite < 2; rewrite++) {
            spark.sql("OPTIMIZE " + table + " ZORDER BY (trade_id)");
        }

        Path later = Files.writeString(folder.resolve("later.jsonl"), trade(300));
        Process replay = launch("replay", later.toString());
        Tether.awaitExit(replay, PATIENCE);

        assertThat(replay.exitValue()).as(this::errors).isZero();
        assertThat(spark.sql("SELECT count(*) FROM " + table)).containsExactly(Long.toString(before + 1));
    }

    /** Fifty minutes across midnight, with a hole, a spike, a record that is refused, an article, a macro value and a perpetual's rows. */
    private static List<String> recording() {
        List<String> records = new ArrayList<>(
                List.of(
                        "{\"indicator\":\"DGS10\",\"value\":4.25,\"date\":\"2024-02-28\",\"frequency\":\"daily\","
                                + "\"known_at\":\"2024-03-01T00:00:00Z\"}",
                        "{\"title\":\"Bitcoin jumps on “record” inflows 🚀\",\"source\":\"Test\",\"published_at\":\"2024-03-01T23:50:00Z\"}"));
        for (int i = 0; i < 300; i++) {
            records.add(trade(i));
        }
        String contract = "{\"venue\":\"okx\",\"symbol\":\"BTC-USDT-SWAP\",";
        records.add(contract + "\"funding_time\":\"2024-03-02T00:00:00Z\",\"rate\":-0.0001}");
        records.add(contract + "\"time\":\"2024-03-02T00:00:00Z\",\"mark_price\":62000.5,\"open_interest\":7}");
        records.add(
                contract + "\"time\":\"2024-03-02T00:00:01Z\",\"position\":\"long\",\"price\":62000,\"quantity\":0.5}");
        return records;
    }

    private static String trade(int index) {
        return String.format(
                Locale.ROOT,
                "{\"symbol\":\"BTCUSDT\",\"price\":\"%s\",\"quantity\":\"%s\",\"timestamp\":%d,\"trade_id\":%d}",
                BigDecimal.valueOf(6_200_000 + index % 7 + (index >= 100 ? 200_000 : 0), 2),
                index == 200 ? "-1" : "0.0" + (index + 1),
                START.toEpochMilli() + index * 10_001L,
                1_000 + index);
    }

    private Map<Table, List<List<Object>>> replayAndReadTheWarehouse() throws IOException {
        Path file = Files.write(folder.resolve("recording.jsonl"), recording());
        Path klines =
                Files.writeString(folder.resolve("BTCUSDT-1h.csv"), "1709330400000,62000,62010.5,61990,62005,1.5\n");
        Process replay = launch("replay", file.toString(), klines.toString(), "--serve", "--port", "0");
        try {
            await().atMost(PATIENCE).until(() -> !replay.isAlive() || errors().contains("Ready."));
            assertThat(replay.isAlive()).as(this::errors).isTrue();
            JsonNode run = Json.readObject(Files.readAllBytes(folder.resolve("data/run.json")));
            String url = run.get("postgres").asText();
            sendForecast(run.get("kafka").asText());
            await().atMost(PATIENCE)
                    .until(() -> !TestDatabase.query(url, "SELECT model FROM forecasts")
                            .isEmpty());
            Map<Table, List<List<Object>>> tables = new HashMap<>();
            for (Table table : LAKE_TABLES) {
                if (table.is(Table.Trait.WAREHOUSE)) {
                    String query = "SELECT row_to_json(t)::text AS json FROM " + table.name() + " t";
                    tables.put(
                            table,
                            parse(
                                    table,
                                    TestDatabase.query(url, query).stream()
                                            .map(row -> (String) row.get("json"))
                                            .toList()));
                }
            }
            return tables;
        } finally {
            replay.destroy();
            Tether.awaitExit(replay, PATIENCE);
        }
    }

    /** As the forecaster would, which needs months of candles to make one. */
    private static void sendForecast(String broker) {
        long hour = Micros.floor(Micros.of(START), Micros.HOUR);
        Forecast forecast = new Forecast(
                new Instrument("binance", "BTCUSDT"),
                hour,
                Horizon.HOUR,
                Forecast.NETWORK,
                0.004,
                -0.0062,
                0.0001,
                0.0059,
                null,
                null,
                /* live= */ true,
                hour);
        Forecast.send(List.of(forecast), KafkaSettings.from(new Settings(Map.of(KafkaSettings.BOOTSTRAP, broker))));
    }

    /** A short replay makes a commit or two. These carry no rows, and only move a position of their own. */
    private static void commitPastACheckpoint(Path lake) {
        try (Store store = LakeStore.open(LakeSettings.from(new Settings(Map.of()), lake), Clock.systemUTC())) {
            for (Table table : LAKE_TABLES) {
                Shard shard = new Shard(table.name(), "padding", 0);
                RowBatch empty = RowBatch.decode(new RowBatchBuilder(table).toBytes());
                for (long offset = 0; offset < 10; offset++) {
                    Advance advance = new Advance(shard, store.position(shard), offset + 1);
                    store.add(new Delivery(empty, shard, offset, (row, reason) -> {}));
                    assertThat(store.commit(table.name(), List.of(advance))).isTrue();
                }
            }
        }
    }

    private static List<List<Object>> parse(Table table, List<String> lines) {
        return lines.stream()
                .map(line -> Values.ofJson(table, Json.readObject(line.getBytes(UTF_8))))
                .toList();
    }

    /** Runs the real launcher, with none of the developer's settings. */
    private Process launch(String... arguments) throws IOException {
        List<String> command =
                new ArrayList<>(List.of(Checkout.root().resolve("tickweave").toString()));
        command.addAll(List.of(arguments));
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectOutput(folder.resolve("out").toFile())
                .redirectError(folder.resolve("errors").toFile());
        builder.environment().keySet().retainAll(Set.of("PATH", "HOME", "TMPDIR", "AWS_EC2_METADATA_DISABLED"));
        builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
        return Tether.start(builder, "KILL");
    }

    private String errors() {
        try {
            return Files.readString(folder.resolve("errors"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
