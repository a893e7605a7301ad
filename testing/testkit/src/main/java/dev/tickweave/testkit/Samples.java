package dev.tickweave.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.zip.GZIPInputStream;

/** Real recordings, which are not part of the project: in TICKWEAVE_SAMPLES, or else in {@code ../shared/data}. */
public final class Samples {
    private Samples() {}

    /** A file or folder such as {@code binance_ws/btcusdt_20240808.gz}. The test is skipped if it is absent. */
    public static Path path(String name) {
        assumeFalse("none".equals(System.getenv("TICKWEAVE_SAMPLES")), "TICKWEAVE_SAMPLES is none");
        Path file = Optional.ofNullable(System.getenv("TICKWEAVE_SAMPLES"))
                .map(Path::of)
                .orElseGet(() -> Checkout.root().resolve("../shared/data"))
                .resolve(name)
                .normalize();
        Prerequisite.require(Files.exists(file), "The sample " + file + " is absent (see TICKWEAVE_SAMPLES)");
        return file;
    }

    /** A sample's lines, unpacked if its name ends in {@code .gz}. */
    public static List<String> lines(String name) {
        try (var file = Files.newInputStream(path(name));
                var text = name.endsWith(".gz") ? new GZIPInputStream(file) : file) {
            return new String(text.readAllBytes(), UTF_8).lines().toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
