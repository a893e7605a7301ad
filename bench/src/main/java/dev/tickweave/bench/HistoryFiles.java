package dev.tickweave.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tickweave.core.candle.Width;
import dev.tickweave.core.time.Micros;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;

/**
 * Two years of five-minute klines, headlines and a daily series, as files: the real ones, or made-up ones of the same
 * size where those are absent. A longer history is the same two years again, each time earlier.
 */
record HistoryFiles(String source, List<String> klines, List<String> headlines) {
    private static final LocalDate FIRST_DAY = LocalDate.of(2022, 9, 1);
    private static final Duration LENGTH = Duration.ofDays(731);
    private static final int CLOSE_TIME = 6;
    private static final int HEADLINES = 72_714;

    static HistoryFiles find() throws IOException {
        String samples = System.getenv("TICKWEAVE_SAMPLES");
        Path folder =
                (samples == null ? Scratch.checkout().resolve("../shared/data") : Path.of(samples)).resolve("history");
        if (!Files.isDirectory(folder)) {
            return madeUp();
        }
        List<String> headlines = lines(folder, "cryptopanic-");
        return new HistoryFiles(
                "Binance and CryptoPanic, 2022-09 to 2024-08",
                lines(folder, "BTCUSDT-5m-"),
                headlines.subList(1, headlines.size()));
    }

    /** Writes this many times the two years, and returns the files. */
    List<Path> write(Path folder, int times) throws IOException {
        List<Path> files = new ArrayList<>();
        for (int copy = 0; copy < times; copy++) {
            Duration earlier = LENGTH.multipliedBy(copy);
            files.add(Files.write(
                    folder.resolve("BTCUSDT-5m-" + copy + ".csv"),
                    klines.stream().map(line -> kline(line, earlier)).toList()));
            files.add(Files.write(
                    folder.resolve("headlines-" + copy + ".csv"),
                    Stream.concat(
                                    Stream.of("published_at,title,url,currencies"),
                                    headlines.stream().map(line -> headline(line, earlier)))
                            .toList()));
        }
        LocalDate end = FIRST_DAY.plusDays(LENGTH.toDays());
        files.add(Files.write(
                folder.resolve("DGS10.csv"),
                Stream.concat(
                                Stream.of("observation_date,DGS10"),
                                LocalDate.of(1962, 1, 2)
                                        .datesUntil(end)
                                        .filter(day -> day.getDayOfWeek() != DayOfWeek.SATURDAY
                                                && day.getDayOfWeek() != DayOfWeek.SUNDAY)
                                        .map(day -> day + ",4." + day.getDayOfYear() % 100))
                        .toList()));
        return files;
    }

    private static String kline(String line, Duration earlier) {
        String[] cells = line.split(",", -1);
        for (int time : new int[] {0, CLOSE_TIME}) {
            cells[time] = Long.toString(Long.parseLong(cells[time]) - earlier.toMillis());
        }
        return String.join(",", cells);
    }

    /** An article is known by its link, so each copy has links of its own. */
    private static String headline(String line, Duration earlier) {
        int comma = line.indexOf(',');
        return Instant.parse(line.substring(0, comma)).minus(earlier)
                + line.substring(comma).replace(",https://", ",https://" + earlier.toDays() + ".");
    }

    private static List<String> lines(Path folder, String prefix) throws IOException {
        List<String> lines = new ArrayList<>();
        try (Stream<Path> files = Files.list(folder)) {
            for (Path file : files.filter(each -> each.getFileName().toString().startsWith(prefix))
                    .sorted()
                    .toList()) {
                try (InputStream in = new GZIPInputStream(Files.newInputStream(file))) {
                    lines.addAll(new String(in.readAllBytes(), UTF_8).lines().toList());
                }
            }
        }
        return lines;
    }

    private static HistoryFiles madeUp() {
        Random random = new Random(1);
        Instant first = Micros.toInstant(Micros.startOf(FIRST_DAY));
        long width = Width.M5.micros() / Micros.MILLI;
        List<String> klines = new ArrayList<>();
        int open = 100_000;
        for (long at = first.toEpochMilli(); at < first.plus(LENGTH).toEpochMilli(); at += width) {
            int close = open + random.nextInt(101) - 50;
            int volume = 1 + random.nextInt(500);
            klines.add(Stream.of(
                            at,
                            open,
                            Math.max(open, close) + 5,
                            Math.min(open, close) - 5,
                            close,
                            volume,
                            at + width - 1,
                            volume * close,
                            9 * volume,
                            volume / 2,
                            0,
                            0)
                    .map(String::valueOf)
                    .collect(Collectors.joining(",")));
            open = close;
        }
        List<String> headlines = IntStream.range(0, HEADLINES)
                .mapToObj(i -> first.plusSeconds(LENGTH.toSeconds() * i / HEADLINES) + ",Fund " + i + " reports "
                        + (random.nextBoolean() ? "record gains" : "heavy losses") + ",https://example.org/" + i
                        + (i % 6 == 0 ? ",BTC" : ",ETH"))
                .toList();
        return new HistoryFiles("made up", klines, headlines);
    }
}
