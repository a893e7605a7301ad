package dev.tickweave.bench;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.json.Json;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The benchmark's command line. */
@Command(
        name = "bench/run",
        mixinStandardHelpOptions = true,
        description = "Measures Tickweave beside its peers. Needs Linux.")
public final class Bench implements Callable<Integer> {
    /** What can be measured. Ours is always measured, as every other figure is a ratio to it. */
    enum Part {
        LAKE,
        SPARK,
        LATENCY,
        DEFAULT_LATENCY,
        POSTGRES,
        STREAMS,
        LONGER,
        WIDER,
        BURST,
        JMH,
        /** Years of candles and headlines through the command. Named alone, it is all that is measured. */
        HISTORY,
        /** A simulated year of the enricher. Alone, it starts no service. */
        YEAR,
        /** The binaries beside the jars. They must be built, so ALL leaves this out. */
        NATIVE,
        ALL
    }

    @Parameters(description = "Any of ${COMPLETION-CANDIDATES}; by default SPARK and LATENCY.")
    List<Part> parts = List.of(Part.SPARK, Part.LATENCY);

    @Option(names = "--json", description = "Print the figures as JSON.")
    boolean json;

    @Option(names = "--trades", description = "How many trades are in Kafka at the start; ${DEFAULT-VALUE} by default.")
    long trades = 3_000_000;

    @Option(
            names = "--times",
            description = "How many times two years HISTORY also loads; ${DEFAULT-VALUE} by default.")
    int times = 10;

    @Option(names = "--native", description = "Run the native binaries in place of the jars; they must be built.")
    boolean nativeBinaries;

    @Option(names = "--profile", paramLabel = "FOLDER", description = "Leave a JFR recording of each service there.")
    @Nullable
    Path profile;

    @Option(names = "--chart", paramLabel = "FILE", description = "Draw the throughput and memory as SVG.")
    @Nullable
    Path chart;

    public static void main(String[] args) {
        System.exit(new CommandLine(new Bench())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .execute(args));
    }

    @Override
    public Integer call() throws Exception {
        ObjectNode figures = Json.object();
        if (wants(Part.HISTORY)) {
            try (Scratch scratch = new Scratch()) {
                figures.set("history", new HistoryRun(scratch).measure(times));
            }
        }
        if (wants(Part.YEAR)) {
            try (Scratch scratch = new Scratch()) {
                figures.set("year", new YearRun().measure(scratch.folder("year")));
            }
        }
        if (List.of(Part.HISTORY, Part.YEAR).containsAll(parts)) {
            System.out.println(json ? Json.toText(figures) : Report.table(figures));
            return 0;
        }
        try (Scratch scratch = new Scratch()) {
            Services services = new Services(nativeBinaries, profile);
            Workload workload = Workload.of(trades, 4);
            figures.put("trades", trades)
                    .put("workload", workload.source())
                    .put("cores", Runtime.getRuntime().availableProcessors());
            // The broker runs in this JVM, and whoever came first would pay for compiling it.
            new TickweaveRun(services, scratch).backlog(Workload.of(trades / 2, 4), scratch.folder("lake"), false);
            Path lake = scratch.folder("lake");
            ObjectNode ours = new TickweaveRun(services, scratch).backlog(workload, lake, false);
            keep(figures, "tickweave", ours);
            if (wants(Part.LATENCY)) {
                // Spark commits as often as it can, so ours is asked to commit often too. The default is a part of its
                // own.
                ours.setAll(new TickweaveRun(services, scratch).latency(workload, "1s"));
            }
            if (wants(Part.SPARK)) {
                keep(figures, "spark", SparkRun.measure(workload, lake, scratch));
            }
            measureOtherParts(figures, services, scratch, workload);
            if (parts.contains(Part.NATIVE)) {
                measureBinaries(figures, scratch, workload);
            }
        }
        System.out.println(json ? Json.toText(figures) : Report.table(figures));
        if (chart != null) {
            Files.writeString(chart, Chart.svg(figures));
        }
        return 0;
    }

    private void measureOtherParts(ObjectNode figures, Services services, Scratch scratch, Workload workload)
            throws Exception {
        TickweaveRun run = new TickweaveRun(services, scratch);
        if (wants(Part.DEFAULT_LATENCY)) {
            keep(figures, "tickweave_default_interval", run.latency(workload, "5s"));
        }
        if (wants(Part.POSTGRES)) {
            keep(figures, "tickweave_with_postgres", run.backlog(workload, scratch.folder("lake"), true));
        }
        if (wants(Part.WIDER)) {
            keep(
                    figures,
                    "tickweave_400_instruments",
                    run.backlog(Workload.of(trades, 400), scratch.folder("lake"), false));
        }
        if (wants(Part.STREAMS)) {
            keep(figures, "stock_kafka_streams", StreamsRun.measure(StreamsPeer.STOCK, workload, scratch));
            keep(figures, "parse_and_copy", StreamsRun.measure(StreamsPeer.COPY, workload, scratch));
        }
        if (wants(Part.BURST)) {
            keep(figures, "burst", run.burst());
        }
        if (wants(Part.JMH)) {
            keep(figures, "nanoseconds_per_trade", TickPath.measure());
        }
        if (wants(Part.LONGER)) {
            keep(
                    figures,
                    "tickweave_10x_trades",
                    run.backlog(Workload.of(trades * 10, 4), scratch.folder("lake"), false));
        }
    }

    private void measureBinaries(ObjectNode figures, Scratch scratch, Workload workload) throws Exception {
        Services binaries = new Services(true, null);
        keep(figures, "native", new TickweaveRun(binaries, scratch).backlog(workload, scratch.folder("lake"), false));
        keep(figures, "native_footprint", new Footprint(binaries, scratch).measure());
        keep(figures, "jvm_footprint", new Footprint(new Services(false, profile), scratch).measure());
    }

    /** A whole run takes 20 minutes, so once the two lakes have been found to agree, figures are shown as they come. */
    private static void keep(ObjectNode figures, String name, ObjectNode part) {
        figures.set(name, part);
        if (figures.has("spark")) {
            Report.progress(name + ": " + Json.toText(name.equals("spark") ? figures : part));
        }
    }

    private boolean wants(Part part) {
        return parts.contains(part) || parts.contains(Part.ALL);
    }
}
