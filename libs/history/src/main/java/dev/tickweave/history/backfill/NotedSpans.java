package dev.tickweave.history.backfill;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Spans of time that earlier runs noted in a file, one a line. Losing the file only means downloading again. */
final class NotedSpans {
    private static final String FORMAT = "version 1";
    private static final Pattern SPAN = Pattern.compile("(\\d{1,18}) (\\d{1,18});");

    private final Path file;
    private final NavigableMap<Long, Long> spans = new TreeMap<>();

    NotedSpans(Path file) throws IOException {
        this.file = file;
        List<String> lines = Files.exists(file) ? Files.readAllLines(file, StandardCharsets.ISO_8859_1) : List.of();
        if (lines.isEmpty() || !lines.get(0).equals(FORMAT)) {
            Files.writeString(file, FORMAT);
            return;
        }
        // A line that a crash cut short lacks its semicolon.
        lines.stream()
                .map(SPAN::matcher)
                .filter(Matcher::matches)
                .forEach(span -> spans.merge(Long.parseLong(span.group(1)), Long.parseLong(span.group(2)), Math::max));
    }

    boolean contains(long timeMicros) {
        Map.Entry<Long, Long> span = spans.floorEntry(timeMicros);
        return span != null && timeMicros < span.getValue();
    }

    /** Notes {@code [from, to)}, which overlaps no other span. */
    void add(long fromMicros, long toMicros) throws IOException {
        spans.merge(fromMicros, toMicros, Math::max);
        Files.writeString(file, "\n" + fromMicros + " " + toMicros + ";", StandardOpenOption.APPEND);
    }
}
