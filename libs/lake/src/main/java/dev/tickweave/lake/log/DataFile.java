package dev.tickweave.lake.log;

import dev.tickweave.core.store.TableRefusedException;
import java.net.URI;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/**
 * One Parquet file of a table.
 *
 * @param path as the log spells it: a URI, relative to the table
 * @param date its {@code event_date}, or null in a table with no partitions
 * @param statistics Delta's JSON, which {@link FileStatistics} writes and reads
 */
public record DataFile(
        String path,
        @Nullable LocalDate date,
        long size,
        long modifiedMillis,
        @Nullable String statistics) {
    /** Its key below the table's folder. */
    public String relativeKey() {
        URI uri = URI.create(path);
        String key = uri.getPath();
        if (uri.isAbsolute() || key.startsWith("/") || ("/" + key).contains("/../")) {
            throw new TableRefusedException("A lake table lists " + path + ", which is outside its folder, as a "
                    + "shallow clone does. Copy the table instead.");
        }
        return key;
    }
}
