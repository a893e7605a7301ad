package dev.tickweave.sink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.tickweave.core.kafka.KafkaSettings;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.store.LogCheck;
import dev.tickweave.core.table.Tables;
import dev.tickweave.testkit.ServiceProcess;
import dev.tickweave.testkit.TestBroker;
import dev.tickweave.testkit.TestDatabase;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The broker loses its last records under a running writer, and has more than before when the writer next looks. */
@Tag("slow")
class LostBrokerIT {
    private static final Duration PATIENCE = Duration.ofMinutes(2);

    @Test
    void storesRefuseAnotherLogUntilItIsAdoptedAndThenSkipNothing(@TempDir Path lake, @TempDir Path copy) {
        try (TestBroker broker = TestBroker.start();
                TestDatabase database = TestDatabase.start();
                ServiceProcess writer = ServiceProcess.start(
                                "sink-writer", broker.env(), database.env(), Map.of("LAKEHOUSE_PATH", lake.toString()))
                        .awaitReady()) {
            send(broker, 0, 1);
            broker.copyTo(copy);
            send(broker, 1, 3);
            awaitStored(writer);

            writer.signal("STOP");
            broker.rollBackTo(copy);
            send(broker, 3, 10);
            writer.signal("CONT");

            await().atMost(PATIENCE)
                    .untilAsserted(() -> assertThat(writer.post("/flush").body())
                            .containsPattern("lake is .*tickweave repair")
                            .containsPattern("postgres is .*tickweave repair"));
            assertThat(TableTopics.tradeIdsIn(lake)).containsExactly(0L, 1L, 2L);

            try (LogCheck check = new LogCheck(KafkaSettings.from(new Settings(broker.env())))) {
                check.adopt(Clock.systemUTC());
            }
            awaitStored(writer);
            List<Long> all = LongStream.range(0, 10).boxed().toList();
            assertThat(TableTopics.tradeIdsIn(lake)).isEqualTo(all);
            assertThat(TestDatabase.query(database.url(), "select trade_id from enriched_trades order by 1"))
                    .map(row -> row.get("trade_id"))
                    .isEqualTo(all);
        }
    }

    private static void send(TestBroker broker, long firstId, long endId) {
        try (TableTopics topics = new TableTopics(broker)) {
            LongStream.range(firstId, endId)
                    .forEach(id -> topics.send(Tables.ENRICHED_TRADES, 0, SampleRows.trades(id, 1)));
        }
    }

    private static void awaitStored(ServiceProcess writer) {
        await().atMost(PATIENCE).until(() -> writer.post("/flush").statusCode() == 200);
    }
}
