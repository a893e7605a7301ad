package dev.tickweave.fred;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.macro.MacroJson;
import dev.tickweave.core.table.RowBatch;
import dev.tickweave.core.table.Tables;
import dev.tickweave.testkit.ServiceProcess;
import dev.tickweave.testkit.StubSite;
import dev.tickweave.testkit.StubSite.Answer;
import dev.tickweave.testkit.TestBroker;
import dev.tickweave.testkit.TopicValues;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;

class FredIngestIT {
    @Test
    void pollsAtStartAndSaysWhichSeriesFails() {
        try (StubSite fred = new StubSite();
                TestBroker broker = TestBroker.start()) {
            fred.on(
                    "/graph/fredgraph.csv",
                    request -> request.query().get("id").equals("DGS10")
                            ? Answer.of(200, "observation_date,DGS10\n2024-07-03,4.36\n2024-07-04,\n2024-07-05,4.28\n")
                            : Answer.of(404, ""));
            Map<String, String> settings = Map.of(
                    "TICKWEAVE_SOURCES", "fred",
                    "TICKWEAVE_FRED_SERIES", "DGS10,NOPE",
                    "TICKWEAVE_FRED_URL", fred.url(""),
                    "FRED_API_KEY", "");
            try (ServiceProcess service =
                    ServiceProcess.start("fred-ingest", broker.env(), settings).awaitReady()) {
                await().atMost(Duration.ofSeconds(60))
                        .until(() -> service.get("/q/health/ready").body().contains("degraded since"));

                assertThat(service.get("/q/health/ready").statusCode()).isEqualTo(200);
                assertThat(service.get("/q/health/ready").body()).contains("NOPE: HTTP 404");
                assertThat(service.metric("tickweave_polled_records_total")).isEqualTo(2);
                assertThat(TopicValues.of(broker, Topics.FRED))
                        .extracting(record -> MacroJson.read(record).value().toString())
                        .containsExactly("4.36", "4.28");

                assertThat(service.post("/poll").body()).contains("\"records\":2");

                fred.on(
                        "/graph/fredgraph.csv",
                        request -> request.query().get("id").equals("DGS10")
                                ? Answer.of(200, "DATE,DGS10\n")
                                : Answer.of(429, ""));
                assertThat(service.post("/poll").statusCode()).isEqualTo(502);

                service.terminate();
                assertThat(TopicValues.of(broker, Topics.of(Tables.SOURCES)))
                        .extracting(batch -> RowBatch.decode(batch).get(0, "state"))
                        .containsExactly("degraded", "degraded", "degraded", "stopped");
            }
        }
    }
}
