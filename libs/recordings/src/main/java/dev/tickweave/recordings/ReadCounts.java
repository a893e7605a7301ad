package dev.tickweave.recordings;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** What a file has given so far, over all its entries. */
final class ReadCounts {
    private static final int MOST_NOTES = 20;

    private final Set<String> formats = new LinkedHashSet<>();
    private final Map<String, Long> skipped = new TreeMap<>();
    private final List<String> notes = new ArrayList<>();
    private long records;

    void format(String name) {
        formats.add(name);
    }

    void record() {
        records++;
    }

    void skip(String kind, long count) {
        if (count > 0) {
            skipped.merge(kind, count, Long::sum);
        }
    }

    void note(String line) {
        if (notes.size() < MOST_NOTES) {
            notes.add(line.replaceAll("\\p{Cc}", " "));
        }
    }

    ReadSummary summary(Path file) {
        if (records == 0) {
            note(file + " holds no trade, quote, article or macro value");
        }
        return new ReadSummary(String.join(", ", formats), records, skipped, notes);
    }
}
