package dev.tickweave.cli.pipeline;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.tickweave.cli.terminal.Terminal;
import dev.tickweave.core.kafka.KafkaSettings;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.embedded.Loopback;
import dev.tickweave.testkit.StubSite;
import dev.tickweave.testkit.TestBroker;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WatchdogTest {
    private static final Duration PATIENCE = Duration.ofMinutes(1);

    @Test
    void aStageThatFallsSilentIsNamedAndReplaced(@TempDir Path folder) {
        ByteArrayOutputStream said = new ByteArrayOutputStream();
        Terminal terminal = new Terminal(InputStream.nullInputStream(), said, said, false);
        var program = new Programs.Program(List.of("sleep", "600"), false);
        var stage =
                new StageProcess(StageKind.ENRICHER, program, new Settings(Map.of()), new DataFolder(folder), terminal);
        Supervised supervised = new Supervised("enricher", stage, folder.resolve("log"), terminal, () -> {});
        supervised.start();
        Optional<Long> first = await().until(supervised::pid, Optional::isPresent);
        AtomicInteger looks = new AtomicInteger();
        try (Watchdog watchdog = new Watchdog(
                "enricher",
                supervised,
                () -> looks.incrementAndGet() == 2 ? new Pulse.Silent() : new Pulse.Answered(Map.of()),
                new Vitals(Duration.ofSeconds(1), /* startIsBounded= */ true),
                terminal)) {
            watchdog.start();

            await().atMost(PATIENCE).until(() -> !supervised.pid().equals(first));

            assertThat(said.toString(UTF_8)).matches("enricher has not answered for \\d+ s; replacing it\n");
        } finally {
            Supervised.stop(List.of(supervised));
        }
    }

    @Test
    void onlyAStoreThatWorksIsExpectedToGetOn() {
        try (TestBroker broker = TestBroker.start();
                Probes probes = new Probes(KafkaSettings.from(new Settings(broker.env())));
                StubSite writer = new StubSite()) {
            writer.on("/q/metrics", request -> StubSite.Answer.of(200, """
                    tickweave_lag_records{reader="lake"} 12.0
                    tickweave_lag_records{reader="postgres"} 9.0
                    tickweave_commits_total{store="lake",table="candles"} 3.0
                    tickweave_commits_total{store="lake",table="news"} 4.0
                    tickweave_store_up{store="lake"} 1.0
                    tickweave_store_up{store="postgres"} 0.0
                    """));
            Duration interval = Duration.ofSeconds(5);
            StageClient answering =
                    new StageClient(Loopback.HOST, URI.create(writer.url("")).getPort());

            assertThat(await().atMost(PATIENCE)
                            .until(
                                    () -> probes.stage(StageKind.SINK_WRITER, answering, interval),
                                    Pulse.Answered.class::isInstance))
                    .isEqualTo(new Pulse.Answered(Map.of(
                            "lake", new Pulse.Reader(12, 7, interval),
                            "postgres", new Pulse.Reader(0, 0, Duration.ZERO))));
            await().atMost(PATIENCE).until(probes::broker, Pulse.Answered.class::isInstance);
        }
    }
}
