package dev.tickweave.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HexFormat;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Makes a {@link StubSite} answer as Binance's archive and its klines do. Every kline is 10, 12, 9, 11 with a volume of 5. */
public final class LoopbackArchive {
    private LoopbackArchive() {}

    /** Serves a file, and its checksum beside it. */
    public static void publish(StubSite site, String path, byte[] file) {
        site.on(path, request -> new StubSite.Answer(200, () -> file, Map.of()));
        site.on(path + ".CHECKSUM", request -> StubSite.Answer.of(200, sha256(file) + "  " + path));
    }

    /** Serves the klines of {@code [from, to)} over REST, at any width. */
    public static void serveKlines(StubSite site, Instant from, Instant to) {
        site.on("/api/v3/klines", request -> {
            String interval = request.query().getOrDefault("interval", "");
            Duration width = Duration.parse((interval.endsWith("d") ? "P" : "PT") + interval);
            long first = Math.max(from.truncatedTo(ChronoUnit.DAYS).toEpochMilli(), millis(request, "startTime"));
            long end = Math.min(to.toEpochMilli(), millis(request, "endTime") + 1);
            return StubSite.Answer.of(
                    200,
                    klines(width, Instant.ofEpochMilli(first), Instant.ofEpochMilli(end))
                            .lines()
                            .limit(1_000)
                            .map(line -> "[" + line + "]")
                            .collect(Collectors.joining(",", "[", "]")));
        });
    }

    /** The lines of a file, for {@code [from, to)}. */
    public static String klines(Duration width, Instant from, Instant to) {
        return Stream.iterate(from, to::isAfter, start -> start.plus(width))
                .map(start -> start.toEpochMilli() + ",10,12,9,11,5,"
                        + (start.plus(width).toEpochMilli() - 1) + ",52,3,2,21,0\n")
                .collect(Collectors.joining());
    }

    public static byte[] zip(String csv) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            zip.putNextEntry(new ZipEntry("rows.csv"));
            zip.write(csv.getBytes(UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    private static long millis(StubSite.Request request, String name) {
        return Long.parseLong(request.query().getOrDefault(name, "0"));
    }

    private static String sha256(byte[] file) {
        try {
            return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(file));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }
}
