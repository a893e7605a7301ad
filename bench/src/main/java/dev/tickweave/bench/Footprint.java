package dev.tickweave.bench;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.kafka.EnricherDrain;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.time.Micros;
import dev.tickweave.embedded.EmbeddedDatabase;
import dev.tickweave.embedded.Loopback;
import dev.tickweave.simulator.Burst;
import dev.tickweave.simulator.BurstDriver;
import dev.tickweave.simulator.demo.DemoMarket;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** How soon each of the six services is ready, and what it uses while 1,000 trades a second pass through them all. */
record Footprint(Services services, Scratch scratch) {
    /** Each starts alone, once those before it are ready. */
    private static final List<String> MODULES =
            List.of("sink-writer", "enricher", "dashboard", "news-ingest", "fred-ingest", "trades-ingest");

    private static final List<String> SYMBOLS = List.of("BTCUSDT", "ETHUSDT", "SOLUSDT", "XRPUSDT");
    private static final Duration LENGTH = Duration.ofMinutes(2);

    ObjectNode measure() throws IOException, InterruptedException {
        Report.progress("Tickweave: all six services " + (services.nativeBinaries() ? "as binaries" : "on the JVM"));
        Clock clock = Clock.systemUTC();
        Path lake = scratch.folder("lake");
        ObjectNode figures = Json.object();
        Map<String, Child> running = new LinkedHashMap<>();
        try (Broker broker = new Broker(scratch);
                EmbeddedDatabase database =
                        EmbeddedDatabase.start(scratch.folder("postgres").resolve("data"), Loopback.freePort());
                DemoMarket polledSources = DemoMarket.start(scratch.folder("demo"), clock);
                BurstDriver venue = new BurstDriver(new Burst(SYMBOLS, 1_000, LENGTH, Micros.now(clock)))) {
            Map<String, String> variables = new HashMap<>(broker.environment());
            variables.putAll(polledSources.environment());
            variables.putAll(Map.of("LAKEHOUSE_PATH", lake.toString(), "DATABASE_URL", database.url()));
            try {
                for (String module : MODULES) {
                    if (module.equals("trades-ingest")) {
                        variables.putAll(venue.environment());
                    }
                    long startNanos = System.nanoTime();
                    Child service = services.start(module, variables, scratch);
                    running.put(module, service);
                    service.awaitOk("GET", "/q/health/ready");
                    figures.putObject(module).put("ready_seconds", Report.secondsSince(startNanos));
                }
                long sent = venue.run(broker.kafka).frames();
                new EnricherDrain(broker.kafka)
                        .await(
                                List.of(Topics.TRADES),
                                true,
                                left -> running.values().forEach(Child::requireAlive));
                requireNonNull(running.get("sink-writer")).awaitOk("POST", "/flush");
                TickweaveRun.requireStored(sent, lake);
                requireNonNull(running.get("dashboard")).awaitOk("GET", "/api/candles");
                for (Map.Entry<String, Child> service : running.entrySet()) {
                    figures.withObjectProperty(service.getKey()).setAll(Report.usage(service.getValue()));
                }
                return figures;
            } finally {
                running.values().forEach(Child::close);
            }
        }
    }
}
