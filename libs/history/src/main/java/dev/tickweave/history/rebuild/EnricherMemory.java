package dev.tickweave.history.rebuild;

import dev.tickweave.lake.RowSource;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What the enricher will find when it next starts. Instruments may be changed only while no enricher is running. */
public interface EnricherMemory {
    /** Each market task's journal, by partition. */
    List<NavigableMap<String, byte[]>> journals();

    /** Puts entries in one task's journal, and deletes those whose value is null. */
    void write(int task, Map<String, byte @Nullable []> entries);

    /** Makes these the only holes to refill, among those whose key is {@code replaced}. */
    void replaceHoles(Predicate<String> replaced, Map<String, byte[]> holes);

    /** Makes these rows of {@code news} and {@code macro} the only ones that it knows. */
    void replaceContext(RowSource news, RowSource macro);
}
