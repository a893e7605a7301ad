package dev.tickweave.bench;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.json.Json;
import dev.tickweave.embedded.Tether;
import java.io.BufferedWriter;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** The command as a user runs it: loading years of history into an empty folder, and asking questions of them. */
record HistoryRun(Scratch scratch) {
    private static final Duration SAMPLING = Duration.ofMillis(250);
    private static final int BUSY_DAY_TRADES = 3_000_000;
    private static final String ONE_TRADE = "1,61837.63,0.02,1236.7526,1723161255342,True,True\n";

    /** {@code times} is how much longer the second history is; with 1 there is none. */
    ObjectNode measure(int times) throws IOException, InterruptedException {
        HistoryFiles history = HistoryFiles.find();
        ObjectNode figures = Json.object().put("source", history.source());
        // The launcher builds whatever is stale, which must not be timed.
        run(scratch.folder("version"), "--version");
        Path small = scratch.folder("one-row");
        ObjectNode oneRow = run(
                small,
                "replay",
                Files.writeString(small.resolve("BTCUSDT-trades.csv"), ONE_TRADE)
                        .toString());
        figures.set("one_row", oneRow);
        ObjectNode twoYears = load(history, 1);
        figures.set("two_years", twoYears);
        figures.put("two_years / one_row seconds", ratio(twoYears, oneRow, "seconds"));
        figures.set("busy_day", rejoinBusyDay());
        if (times > 1) {
            ObjectNode longer = load(history, times);
            figures.set(times + "x", longer);
            for (String figure : List.of("seconds", "peak_rss_mb")) {
                figures.put(times + "x / two_years " + figure, ratio(longer, twoYears, figure));
            }
        }
        return figures;
    }

    private ObjectNode load(HistoryFiles history, int times) throws IOException, InterruptedException {
        Report.progress("Tickweave: " + 2 * times + " years of candles and headlines");
        Path folder = scratch.folder("history");
        ObjectNode figures = run(
                folder,
                Stream.concat(
                                Stream.of("replay"),
                                history.write(folder, times).stream().map(Path::toString))
                        .toArray(String[]::new));
        // The first query of an installation also writes its class-data archive.
        run(folder, "sql", "select count(*) from candles");
        figures.set(
                "sql",
                run(folder, "sql", "--format", "csv", "select (select count(*) from candles), count(*) from news"));
        String expected = (long) times * history.klines().size() + ","
                + (long) times * history.headlines().size();
        List<String> counted = Files.readAllLines(folder.resolve("out"));
        if (!counted.contains(expected)) {
            throw new IllegalStateException("The lake has " + counted + " candles and headlines, not " + expected);
        }
        figures.set("features", run(folder, "features", "--symbol", "BTCUSDT", "--every", "1h"));
        figures.set("study", run(folder, "study", "--symbol", "BTCUSDT"));
        Report.progress(Json.toText(figures));
        return figures;
    }

    /** A day of trades, and then a headline at its first moment, which every one of them must gain. */
    private ObjectNode rejoinBusyDay() throws IOException, InterruptedException {
        Report.progress("Tickweave: a day of " + BUSY_DAY_TRADES + " trades, and then its headline");
        Path folder = scratch.folder("busy-day");
        long startMillis = Instant.parse("2024-08-09T00:00:00Z").toEpochMilli();
        Random random = new Random(1);
        try (BufferedWriter out = Files.newBufferedWriter(folder.resolve("BTCUSDT-trades.csv"))) {
            for (long id = 1, cents = 6_000_000; id <= BUSY_DAY_TRADES; id++, cents += random.nextInt(41) - 20) {
                BigDecimal price = BigDecimal.valueOf(cents, 2);
                BigDecimal quantity = BigDecimal.valueOf(1 + random.nextInt(5_000), 5);
                long millis = startMillis + (id - 1) * Duration.ofDays(1).toMillis() / BUSY_DAY_TRADES;
                out.write(id + "," + price + "," + quantity + "," + price.multiply(quantity) + "," + millis
                        + (random.nextBoolean() ? ",True,True\n" : ",False,True\n"));
            }
        }
        Files.writeString(
                folder.resolve("news.jsonl"),
                "{\"title\": \"Bitcoin rises\", \"source\": \"Wire\", \"published_at\": \"2024-08-09T00:00:00Z\"}\n");
        ObjectNode replay = run(folder, "replay", "BTCUSDT-trades.csv");
        ObjectNode rejoin = run(folder, "replay", "news.jsonl");
        run(folder, "sql", "--format", "csv", "select count(news_id) from enriched_trades");
        List<String> joined = Files.readAllLines(folder.resolve("out"));
        if (!joined.contains(Integer.toString(BUSY_DAY_TRADES))) {
            throw new IllegalStateException("Only " + joined + " trades gained the headline");
        }
        ObjectNode figures = Json.object().put("rejoin / replay seconds", ratio(rejoin, replay, "seconds"));
        figures.set("replay", replay);
        figures.set("rejoin", rejoin);
        return figures;
    }

    /** The memory is the sum of each Java process's peak. PostgreSQL's is mostly shared, and is left out. */
    private static ObjectNode run(Path folder, String... arguments) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(
                List.of(Scratch.checkout().resolve("tickweave").toAbsolutePath().toString()));
        command.addAll(List.of(arguments));
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectOutput(folder.resolve("out").toFile())
                .redirectError(folder.resolve("log").toFile());
        builder.environment().keySet().retainAll(Set.of("PATH", "HOME", "LANG", "JAVA_HOME"));
        long startNanos = System.nanoTime();
        Process process = Tether.start(builder, "KILL");
        Map<Long, Long> peaks = new HashMap<>();
        while (!process.waitFor(SAMPLING.toMillis(), TimeUnit.MILLISECONDS)) {
            Stream.concat(Stream.of(process.toHandle()), process.descendants())
                    .filter(each -> each.info().command().orElse("").endsWith("/java"))
                    .forEach(each -> peaks.merge(each.pid(), peakMegabytes(each), Math::max));
        }
        if (process.exitValue() != 0) {
            throw new IllegalStateException(arguments[0] + " failed: " + Files.readString(folder.resolve("log")));
        }
        return Json.object()
                .put("seconds", Report.secondsSince(startNanos))
                .put(
                        "peak_rss_mb",
                        peaks.values().stream().mapToLong(Long::longValue).sum());
    }

    private static long peakMegabytes(ProcessHandle process) {
        try {
            return Child.peakRssMegabytes(process.pid());
        } catch (IOException justEnded) {
            return 0;
        }
    }

    private static double ratio(ObjectNode one, ObjectNode other, String figure) {
        return Report.round(one.path(figure).asDouble() / other.path(figure).asDouble());
    }
}
