package dev.tickweave.sink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.tickweave.core.table.Tables;
import dev.tickweave.embedded.Loopback;
import dev.tickweave.testkit.SelfSigned;
import dev.tickweave.testkit.ServiceProcess;
import dev.tickweave.testkit.TestBroker;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Starts and stops on a broker that asks for SASL_SSL, as Confluent Cloud and Event Hubs do. */
@Tag("slow")
class HostedKafkaIT {
    private static final String SECRET = "s3cr3t/${with}+\"marks\"";

    @TempDir
    Path folder;

    @Test
    void drainsOnSigtermThenReportsWhatExpiredAndExitsWhenIdle() throws Exception {
        SelfSigned tls = SelfSigned.create(folder);
        String address = Loopback.HOST + ":" + Loopback.freePort();
        String connectionString = "Endpoint=sb://" + address + "/;SharedAccessKeyName=root;SharedAccessKey=a2V5=";
        Path lake = folder.resolve("lake");
        Map<String, String> shared = new HashMap<>(tls.kafkaTrust());
        shared.put("LAKEHOUSE_PATH", lake.toString());
        try (TestBroker broker = TestBroker.startHosted(
                        address, tls, Map.of("KEY", SECRET, "$ConnectionString", connectionString));
                TableTopics topics = new TableTopics(broker)) {
            try (ServiceProcess writer = ServiceProcess.start(
                    "sink-writer",
                    shared,
                    Map.of("CONFLUENT_BOOTSTRAP", address, "CONFLUENT_API_KEY", "KEY", "CONFLUENT_SECRET", SECRET))) {
                writer.awaitReady();
                topics.send(Tables.ENRICHED_TRADES, 0, SampleRows.trades(0, 2));
                topics.sendAndAbort(Tables.ENRICHED_TRADES, 0, SampleRows.trades(100, 2));
                await().atMost(Duration.ofMinutes(1))
                        .until(() -> writer.post("/flush").statusCode() == 200 && topics.groupLag("lake") == 0);

                topics.send(Tables.ENRICHED_TRADES, 2, SampleRows.trades(2, 1));
                writer.terminate();

                assertThat(TableTopics.tradeIdsIn(lake)).containsExactly(0L, 1L, 2L);
                assertThat(writer.log()).doesNotContain("s3cr3t", "ERROR");
            }

            // Partition 0 loses only what was read or aborted. Partition 1 loses trade 3.
            topics.send(Tables.ENRICHED_TRADES, 1, SampleRows.trades(3, 1));
            await().until(() -> topics.groupLag("lake") > 0);
            topics.expire(Tables.ENRICHED_TRADES, 0);
            topics.expire(Tables.ENRICHED_TRADES, 1);
            topics.send(Tables.ENRICHED_TRADES, 1, SampleRows.trades(4, 1));

            try (ServiceProcess writer = ServiceProcess.start(
                    "sink-writer",
                    shared,
                    Map.of("EVENTHUBS_CONNECTION_STRING", connectionString, "TICKWEAVE_IDLE_EXIT", "1s"))) {
                assertThat(writer.awaitExit()).as(writer.log()).isZero();

                assertThat(TableTopics.tradeIdsIn(lake)).containsExactly(0L, 1L, 2L, 4L);
                assertThat(TableTopics.column(lake, "dead_letters", "reason"))
                        .singleElement()
                        .asString()
                        .contains("Kafka deleted offsets 0 to", "enriched_trades-1 before lake read them");
                assertThat(writer.log()).contains("ERROR Kafka deleted offsets").doesNotContain("a2V5");
                assertThat(topics.groupLag("lake")).isZero();
            }
        }
    }
}
