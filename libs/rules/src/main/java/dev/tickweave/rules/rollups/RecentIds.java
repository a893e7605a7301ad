package dev.tickweave.rules.rollups;

import dev.tickweave.core.json.Decimals;
import dev.tickweave.core.json.StableId;
import dev.tickweave.rules.task.Journal;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The latest values of a stream's {@code unique} field on one partition. The one first seen longest ago is forgotten. */
final class RecentIds {
    private record Sighting(long offset, String digest) {}

    private final int capacity;
    private final Journal journal;
    private final Set<String> digests = new LinkedHashSet<>();

    RecentIds(int capacity, Journal journal) {
        this.capacity = capacity;
        this.journal = journal;
        List<Sighting> restored = new ArrayList<>();
        journal.restore(in -> restored.add(new Sighting(in.unsigned(), in.text())));
        restored.sort(Comparator.comparingLong(Sighting::offset));
        restored.forEach(sighting -> digests.add(sighting.digest()));
    }

    /** Records the id, and says whether it was new. */
    boolean add(Object id, long offset) {
        String digest = StableId.of(id instanceof BigDecimal number ? Decimals.toPlain(number) : id);
        if (!digests.add(digest)) {
            return false;
        }
        journal.put(digest, out -> out.unsigned(offset).text(digest));
        if (digests.size() > capacity) {
            Iterator<String> oldest = digests.iterator();
            journal.remove(oldest.next());
            oldest.remove();
        }
        return true;
    }
}
