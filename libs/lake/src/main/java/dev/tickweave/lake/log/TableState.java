package dev.tickweave.lake.log;

import dev.tickweave.core.store.Shard;
import dev.tickweave.core.table.Table;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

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

    /** Kept among the positions, as a count of days since the epoch. */
    public static final String RETAINED_FROM = "tickweave.retained_from";

    private static final Pattern APPLICATION_ID = Pattern.compile("tickweave/([^/]+)/(\\d{1,9})");

    public static String applicationId(Shard shard) {
        return "tickweave/" + shard.topicId() + "/" + shard.partition();
    }

    /** Our own positions, by shard. Other writers of the table may have theirs. */
    public Map<Shard, Long> shardPositions() {
        Map<Shard, Long> ours = new HashMap<>();
        positions.forEach((id, next) -> {
            Matcher parts = APPLICATION_ID.matcher(id);
            if (parts.matches()) {
                ours.put(new Shard(table.name(), parts.group(1), Integer.parseInt(parts.group(2))), next);
            }
        });
        return ours;
    }

    /** The day after the last one whose rows retention has deleted; empty if it has deleted none. */
    public Optional<LocalDate> retainedFrom() {
        return Optional.ofNullable(positions.get(RETAINED_FROM)).map(LocalDate::ofEpochDay);
    }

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
