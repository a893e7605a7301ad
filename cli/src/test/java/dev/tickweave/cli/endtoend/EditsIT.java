package dev.tickweave.cli.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.tickweave.testkit.TestDatabase;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/** One folder through its life: corrected beside a running up, and then left with nothing but its lake. */
@Tag("slow")
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class EditsIT {
    private static final long START_MILLIS =
            Instant.parse("2024-03-01T23:50:00Z").toEpochMilli();
    private static final int TRADES = 1_200;

    @TempDir
    static Path folder;

    @BeforeAll
    static void writeFiles() throws IOException {
        Files.write(folder.resolve("right.jsonl"), trades("100"));
        Files.write(folder.resolve("wrong.jsonl"), trades("7"));
        Files.writeString(folder.resolve("news.jsonl"), """
                {"title": "Bitcoin \\"rises\\"\\tagain \\\\", "source": "Wire", "published_at": "2024-03-01T23:55:00Z"}
                """);
    }

    @Test
    @Order(1)
    void besideARunningUpLateNewsIsJoinedAndAKilledForgetIsFinished() throws IOException {
        try (Launch up = Launch.start(folder, Map.of(), "up", "--sources", "none", "--port", 0)) {
            String database =
                    up.awaitReady(folder.resolve("data")).get("postgres").asText();
            Launch.output(folder, "replay", "wrong.jsonl");

            assertThat(Launch.output(folder, "replay", "news.jsonl")).containsPattern("enriched_trades +2 days");
            assertThat(
                            TestDatabase.query(
                                    database,
                                    "select count(*) from enriched_trades where news_title = E'Bitcoin \"rises\"\\tagain \\\\'"))
                    .containsExactly(Map.of("count", TRADES - 300L));

            assertThat(Launch.output(folder, "forget", "--symbol", "btcusdt")).contains("1,200 rows", "--yes");
            assertThat(TestDatabase.query(database, "select 1 from enriched_trades"))
                    .hasSize(TRADES);
            try (Launch forget = Launch.start(folder, Map.of(), "forget", "--symbol", "btcusdt", "--yes")) {
                await().atMost(Launch.PATIENCE)
                        .pollInterval(Duration.ofMillis(20))
                        .until(() -> isPending() || forget.out().contains("Forgot"));
                if (isPending()) {
                    forget.signalGroup("KILL");
                }
            }
            await("up finishes it").atMost(Launch.PATIENCE).until(() -> !isPending());
            assertThat(TestDatabase.query(database, "select 1 from enriched_trades union all select 1 from candles"))
                    .isEmpty();

            Launch.output(folder, "replay", "right.jsonl");
            TestDatabase.query(database, "delete from enriched_trades where trade_id < 100");
            assertThat(Launch.output(folder, "repair"))
                    .containsPattern("Repaired:\\s+enriched_trades +1 day +copied to PostgreSQL\\s+The stores now");
            assertThat(TestDatabase.query(
                            database, "select min(price), count(*), count(news_id) as joined from enriched_trades"))
                    .containsExactly(Map.of("min", 100.0, "count", (long) TRADES, "joined", TRADES - 300L));
            up.signalGroup("INT").exitsWith(0);
        }
    }

    @Test
    @Order(2)
    void withOnlyTheLakeLeftTheSameFilesAddNothingAndPostgresIsFilled() throws IOException {
        for (String lost : List.of("kafka", "state", "postgres")) {
            Files.move(folder.resolve("data").resolve(lost), folder.resolve("lost-" + lost));
        }

        assertThat(Launch.output(folder, "replay", "right.jsonl", "news.jsonl")).contains("Nothing in them was new");

        assertThat(Launch.output(folder, "audit"))
                .containsPattern("enriched_trades +1,200 rows")
                .containsPattern("trade_news_pairs +601 rows")
                .contains("rows compared with PostgreSQL", "No differences");
    }

    private static boolean isPending() throws IOException {
        try (Stream<Path> files = Files.list(folder.resolve("data/pending"))) {
            return files.anyMatch(file -> file.toString().endsWith(".json"));
        }
    }

    /** One a second, across midnight. */
    private static List<String> trades(String price) {
        return IntStream.range(0, TRADES)
                .mapToObj(id ->
                        "{\"symbol\": \"BTCUSDT\", \"price\": %s, \"quantity\": 0.5, \"timestamp\": %s, \"trade_id\": %s}"
                                .formatted(price, START_MILLIS + id * 1_000L, id + 1))
                .toList();
    }
}
