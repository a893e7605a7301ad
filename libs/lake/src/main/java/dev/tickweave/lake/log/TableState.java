package dev.tickweave.lake.log;

import dev.tickweave.core.table.Table;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A table at one version.
 *
 * @param table its columns as stored, without {@code event_date}
 * @param positions the offset to read next, by Delta application id
 * @param fileRetention how long a replaced or orphaned file is kept
 * @param logRetention how long a log entry is kept
 * @param unwritable why we must not write it, if there is a reason
 */
public record TableState(
        long version,
        Table table,
        List<DataFile> files,
        Map<String, Long> positions,
        Duration fileRetention,
        Duration logRetention,
        Optional<String> unwritable) {

    /** The state that follows from committing a change to this one. */
    public TableState after(Change change) {
        List<DataFile> nextFiles = new ArrayList<>(files);
        nextFiles.removeAll(new HashSet<>(change.removed()));
        nextFiles.addAll(change.added());
        Map<String, Long> nextPositions = new HashMap<>(positions);
        nextPositions.putAll(change.positions());
        return new TableState(version + 1, table, nextFiles, nextPositions, fileRetention, logRetention, unwritable);
    }
}
