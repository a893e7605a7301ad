package dev.tickweave.recordings;

import dev.tickweave.venues.protocol.Capture;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a file has given so far, over all its entries. */
final class ReadCounts {
    private static final int MOST_NOTES = 20;

    private final Set<String> formats = new LinkedHashSet<>();
    private final Map<String, Long> skipped = new TreeMap<>();
    private final List<String> notes = new ArrayList<>();
    private long records;
    private long unusable;
    private @Nullable String firstFault;

    void format(String name) {
        formats.add(name);
    }

    void record() {
        records++;
    }

    /** Says of the last record that the enricher will refuse it. */
    void unusable(Supplier<String> reason) {
        if (unusable++ == 0) {
            firstFault = reason.get();
        }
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

    /** Throws an {@link UnreadableFileException} if nothing of the file would be stored. */
    ReadSummary summary(Path file) {
        // Such a file is sound, and may stand among others in a recorder's folder.
        boolean passedOver =
                records == 0 && (skipped.containsKey(Capture.BOOKS) || skipped.containsKey(MarketCapture.LISTED));
        if (records == unusable && !passedOver) {
            String reason = firstFault == null
                    ? "it holds no trade, candle, quote, article or macro value"
                    : "no record in it is usable; in the first of " + records + ", " + firstFault;
            String also = Stream.concat(
                            skipped.entrySet().stream()
                                    .map(kind -> "skipped " + kind.getValue() + ": " + kind.getKey()),
                            notes.stream())
                    .map(line -> "; " + line)
                    .collect(Collectors.joining());
            throw new UnreadableFileException(file.toString(), 0, reason + also);
        }
        return new ReadSummary(String.join(", ", formats), records, skipped, notes);
    }
}
