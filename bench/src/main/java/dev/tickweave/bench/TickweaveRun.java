package dev.tickweave.bench;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.kafka.EnricherDrain;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.time.Micros;
import dev.tickweave.embedded.EmbeddedDatabase;
import dev.tickweave.embedded.Loopback;
import dev.tickweave.simulator.Burst;
import dev.tickweave.simulator.BurstDriver;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Clock;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/** Our services, as shipped. */
record TickweaveRun(Services services, Scratch scratch) {
    private static final String READY = "/q/health/ready";

    /** From starting enricher and sink-writer on a full topic until every row is committed. */
    ObjectNode backlog(Workload workload, Path lake, boolean withPostgres) throws IOException, InterruptedException {
        Report.progress("Tickweave: " + workload.size() + " trades of "
                + workload.instruments().size() + " instruments" + (withPostgres ? ", with PostgreSQL" : ""));
        try (Broker broker = new Broker(scratch);
                EmbeddedDatabase database = withPostgres ? startDatabase() : null) {
            workload.sendTo(broker.kafka);
            Map<String, String> variables = variables(broker, lake, database);
            long startNanos = System.nanoTime();
            try (Child enricher = services.start("enricher", variables, scratch);
                    Child writer = services.start("sink-writer", variables, scratch)) {
                new EnricherDrain(broker.kafka).await(List.of(Topics.TRADES), true, left -> enricher.requireAlive());
                writer.awaitOk("POST", "/flush");
                ObjectNode figures = Report.throughput(workload, startNanos, enricher, writer);
                requireStored(workload.size(), lake);
                ObjectNode bytes = figures.putObject("lake_bytes_per_trade");
                for (String table : List.of("raw_trades", "enriched_trades", "trade_news_pairs")) {
                    bytes.put(
                            table,
                            Report.round((double) new DeltaRowCount(lake.resolve(table)).bytes()
                                    / (double) workload.size()));
                }
                figures.set("enricher", Report.usage(enricher));
                figures.set("sink_writer", Report.usage(writer));
                return figures;
            }
        }
    }

    /** From sending a trade until its enriched row can be read, at a steady rate. */
    ObjectNode latency(Workload workload, String commitInterval)
            throws IOException, InterruptedException, SQLException {
        Report.progress("Tickweave: latency, committing the lake every " + commitInterval);
        try (Broker broker = new Broker(scratch);
                EmbeddedDatabase database = startDatabase()) {
            Path lake = scratch.folder("lake");
            Map<String, String> variables = variables(broker, lake, database);
            variables.put("TICKWEAVE_LAKE_COMMIT_INTERVAL", commitInterval);
            ObjectNode figures = Json.object().put("lake_latency_commit_interval", commitInterval);
            try (Child enricher = startTimed("enricher", variables, figures);
                    Child writer = startTimed("sink-writer", variables, figures);
                    Connection connection = database.connect(EmbeddedDatabase.DATABASE)) {
                List<Histogram> millis = SteadyFlow.measure(
                        workload,
                        broker.kafka,
                        List.of(
                                new DeltaRowCount(lake.resolve("enriched_trades")),
                                new WarehouseRowCount(connection, workload)));
                return figures.put("lake_latency_p50_ms", millis.get(0).getValueAtPercentile(50))
                        .put("warehouse_latency_p50_ms", millis.get(1).getValueAtPercentile(50))
                        .put("warehouse_latency_p99_ms", millis.get(1).getValueAtPercentile(99))
                        .put("enricher_steady_rss_mb", enricher.peakRssMegabytes())
                        .put("sink_writer_steady_rss_mb", writer.peakRssMegabytes());
            }
        }
    }

    ObjectNode burst() throws IOException {
        Report.progress("trades-ingest: burst");
        List<String> symbols = List.of("BTCUSDT", "ETHUSDT", "SOLUSDT", "XRPUSDT");
        try (Broker broker = new Broker(scratch);
                BurstDriver driver = new BurstDriver(
                        new Burst(symbols, 50_000, Duration.ofSeconds(10), Micros.now(Clock.systemUTC())))) {
            Map<String, String> variables = new HashMap<>(broker.environment());
            variables.putAll(driver.environment());
            try (Child ingester = services.start("trades-ingest", variables, scratch)) {
                BurstDriver.Result result = driver.run(broker.kafka);
                return Json.object()
                        .put("frames", result.frames())
                        .put("lost", result.lost())
                        .put("doubled", result.doubled())
                        .put("seconds_sending", result.sending().toMillis() / 1e3)
                        .put("seconds_until_stored", result.storing().toMillis() / 1e3)
                        .put("peak_rss_mb", ingester.peakRssMegabytes());
            }
        }
    }

    static void requireStored(long trades, Path lake) {
        long stored = new DeltaRowCount(lake.resolve("enriched_trades")).get();
        if (stored != trades) {
            throw new IllegalStateException("enriched_trades holds " + stored + " of " + trades + " trades");
        }
    }

    private Child startTimed(String module, Map<String, String> variables, ObjectNode figures)
            throws IOException, InterruptedException {
        long startNanos = System.nanoTime();
        Child child = services.start(module, variables, scratch);
        child.awaitOk("GET", READY);
        figures.put(module.replace('-', '_') + "_ready_seconds", Report.secondsSince(startNanos));
        return child;
    }

    private EmbeddedDatabase startDatabase() throws IOException {
        return EmbeddedDatabase.start(scratch.folder("postgres").resolve("data"), Loopback.freePort());
    }

    private static Map<String, String> variables(Broker broker, Path lake, @Nullable EmbeddedDatabase database) {
        Map<String, String> variables = new HashMap<>(broker.environment());
        variables.put("LAKEHOUSE_PATH", lake.toString());
        if (database != null) {
            variables.put("DATABASE_URL", database.url());
        }
        return variables;
    }
}
