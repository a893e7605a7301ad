package dev.tickweave.rules.joins;

import dev.tickweave.core.binary.BinaryReader;
import dev.tickweave.rules.task.ColdSection;
import dev.tickweave.rules.task.Journal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The figures of one instrument's impact rows that still lack some, NaN where lacking, by article. They must outlive the
 * history that they came from. The latest are on the heap, and older ones on disk unless they have no figure at all.
 */
final class UnfinishedImpacts {
    private static final int MOST_RECENT = 32;
    /** The first release kept all of them on the heap, and they must not leave in one transaction. */
    private static final int MOST_MOVED_AT_ONCE = 256;

    private final Journal journal;
    private final ColdSection older;
    /** Least recently written first. */
    private final Map<String, List<Double>> recent = new LinkedHashMap<>();

    /** @param instrument the journal of the instrument */
    UnfinishedImpacts(Journal instrument) {
        journal = instrument.section("impacts");
        older = instrument.coldSection("older-impacts");
        journal.restore(in -> recent.put(in.text(), in.each(in::real)));
    }

    @Nullable
    List<Double> get(String newsId) {
        List<Double> figures = recent.get(newsId);
        BinaryReader in = figures == null ? older.get(newsId) : null;
        if (in != null) {
            figures = in.each(in::real);
            older.remove(newsId);
            put(newsId, figures);
        }
        return figures;
    }

    /** Call only after {@link #get} of the same article, as with {@link #remove}. */
    void put(String newsId, List<Double> figures) {
        recent.remove(newsId);
        recent.put(newsId, figures);
        journal.put(newsId, out -> out.text(newsId).each(figures, out::real));
        for (int moved = 0; recent.size() > MOST_RECENT && moved < MOST_MOVED_AT_ONCE; moved++) {
            Map.Entry<String, List<Double>> oldest =
                    recent.entrySet().iterator().next();
            if (!oldest.getValue().stream().allMatch(figure -> figure.isNaN())) {
                older.put(oldest.getKey(), out -> out.each(oldest.getValue(), out::real));
            }
            remove(oldest.getKey());
        }
    }

    void remove(String newsId) {
        if (recent.remove(newsId) != null) {
            journal.remove(newsId);
        }
    }
}
