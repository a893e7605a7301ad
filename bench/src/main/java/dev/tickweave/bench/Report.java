package dev.tickweave.bench;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.json.Json;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;

/** The figures, as they are gathered and as they are printed. */
final class Report {
    private Report() {}

    static void progress(String step) {
        System.err.println(step);
    }

    static double secondsSince(long startNanos) {
        return round((double) (System.nanoTime() - startNanos) / 1e9);
    }

    static double round(double value) {
        return Math.round(value * 100) / 100.0;
    }

    static ObjectNode throughput(Workload workload, long startNanos, Child... processes) throws IOException {
        double seconds = secondsSince(startNanos);
        long megabytes = 0;
        for (Child process : processes) {
            megabytes += process.peakRssMegabytes();
        }
        return Json.object()
                .put("seconds", seconds)
                .put("trades_per_second", Math.round((double) workload.size() / seconds))
                .put("peak_rss_mb", megabytes);
    }

    static ObjectNode usage(Child process) throws IOException {
        return Json.object().put("peak_rss_mb", process.peakRssMegabytes()).put("cpu_seconds", process.cpuSeconds());
    }

    /** One figure a line, and then the ratios to Spark. */
    static String table(ObjectNode figures) {
        StringJoiner lines = new StringJoiner("\n");
        addLines("", figures, lines);
        if (figures.has("spark")) {
            for (String figure : List.of("seconds", "peak_rss_mb", "lake_latency_p50_ms")) {
                JsonNode ours = figures.path("tickweave").path(figure);
                if (ours.isNumber()) {
                    lines.add(line(
                            "spark / tickweave " + figure,
                            round(figures.path("spark").path(figure).asDouble() / ours.asDouble())));
                }
            }
        }
        return lines.toString();
    }

    private static void addLines(String name, JsonNode figure, StringJoiner lines) {
        if (figure.isObject()) {
            figure.properties().forEach(part -> addLines((name + " " + part.getKey()).strip(), part.getValue(), lines));
        } else {
            lines.add(line(name, figure.asText()));
        }
    }

    private static String line(String name, Object value) {
        return String.format(Locale.ROOT, "%-66s %s", name, value);
    }
}
