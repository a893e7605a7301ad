package dev.tickweave.bench;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.embedded.Loopback;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;

/** Measures the Spark peer, and has it check its tables against ours. */
final class SparkRun {
    private SparkRun() {}

    static ObjectNode measure(Workload workload, Path ourLake, Scratch scratch) throws IOException {
        Report.progress("Spark: " + workload.size() + " trades");
        try (Broker broker = new Broker(scratch)) {
            long endMicros = workload.sendTo(broker.kafka);
            Path folder = scratch.folder("spark");
            Map<String, String> loopback = Map.of("SPARK_LOCAL_IP", Loopback.HOST, "SPARK_LOCAL_HOSTNAME", "localhost");
            long startNanos = System.nanoTime();
            try (Child spark = new Child(command(broker, folder), loopback, folder)) {
                var caughtUp = spark.answer();
                ObjectNode figures = Report.throughput(workload, startNanos, spark)
                        .put("started_seconds", Double.parseDouble(caughtUp));
                Report.progress("Spark: latency");
                DeltaRowCount rawTrades = new DeltaRowCount(folder.resolve("raw_trades"));
                figures.putObject("lake_bytes_per_trade")
                        .put("raw_trades", Report.round((double) rawTrades.bytes() / (double) workload.size()));
                Histogram millis = SteadyFlow.measure(workload, broker.kafka, List.of(rawTrades))
                        .get(0);
                Report.progress("Comparing the two lakes");
                String differences = spark.ask(endMicros + " " + ourLake);
                if (!differences.isEmpty()) {
                    throw new IllegalStateException("The two lakes differ, so no figure stands: " + differences);
                }
                return figures.put("lake_latency_p50_ms", millis.getValueAtPercentile(50));
            }
        }
    }

    private static List<String> command(Broker broker, Path folder) throws IOException {
        List<String> command = Child.java("-Xmx3g", "-Djava.io.tmpdir=" + folder);
        // What spark-submit opens.
        Stream.of(
                        "java.lang",
                        "java.lang.invoke",
                        "java.io",
                        "java.net",
                        "java.nio",
                        "java.util",
                        "java.util.concurrent",
                        "sun.nio.ch",
                        "sun.security.action",
                        "sun.util.calendar")
                .forEach(opened -> command.add("--add-opens=java.base/" + opened + "=ALL-UNNAMED"));
        Path bench = Scratch.checkout().resolve("bench");
        String classpath = bench.resolve("spark/target/classes")
                + File.pathSeparator
                + Files.readString(Scratch.checkout().resolve("testing/spark-check/classpath/target/classpath.txt"));
        command.addAll(List.of(
                "-cp",
                classpath,
                "dev.tickweave.bench.spark.SparkPeer",
                broker.kafka.bootstrapServers(),
                folder.toString()));
        return command;
    }
}
