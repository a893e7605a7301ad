package dev.tickweave.sentiment.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;

/** The text files that ship in this module's jar. */
public final class Bundled {
    private Bundled() {}

    /** The file's lines, without blank ones and {@code #} comments. */
    public static List<String> lines(String name) {
        String path = "/dev/tickweave/sentiment/" + name;
        try (InputStream in = Bundled.class.getResourceAsStream(path)) {
            if (in == null) {
                throw new IllegalStateException(path + " is missing from the build");
            }
            return new String(in.readAllBytes(), UTF_8)
                    .lines()
                    .filter(line -> !line.isBlank() && !line.startsWith("#"))
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException("cannot read " + path, e);
        }
    }

    /** The entries of a comma-separated line. */
    public static List<String> entries(String line) {
        return Arrays.stream(line.split(",", -1))
                .map(String::strip)
                .filter(entry -> !entry.isEmpty())
                .toList();
    }
}
