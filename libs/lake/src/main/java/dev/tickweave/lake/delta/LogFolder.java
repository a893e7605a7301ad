package dev.tickweave.lake.delta;

import dev.tickweave.core.json.Json;
import dev.tickweave.lake.objects.DiskStore;
import dev.tickweave.lake.objects.ObjectStore;
import dev.tickweave.lake.objects.StoredObject;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** A {@code _delta_log} folder: its entries from some version on, and the expiry of old ones. */
record LogFolder(ObjectStore store, String folder) {
    private static final int VERSION_DIGITS = 20;
    private static final String COMMIT = ".json";
    private static final String CHECKPOINT = ".checkpoint.parquet";
    private static final Pattern VERSIONED = Pattern.compile("\\d{20}\\..+");

    /** Delta asks several times per commit, so the cost must not grow with the log. */
    Iterator<StoredObject> listFrom(String firstName) throws IOException {
        if (store.listsWholeFolder() && VERSIONED.matcher(firstName).matches() && firstName.endsWith(".checkpoint")) {
            List<StoredObject> entries = followFromCheckpoint(versionOf(firstName));
            if (!entries.isEmpty()) {
                return entries.iterator();
            }
        }
        return store.list(folder, firstName);
    }

    /** The last checkpoint, if any, and each commit after it. Empty if those do not make an unbroken run. */
    List<StoredObject> sinceLastCheckpoint() throws IOException {
        String pointer = folder + "/_last_checkpoint";
        long checkpoint = store.stat(pointer).isEmpty()
                ? -1
                : Json.MAPPER.readTree(store.read(pointer)).path("version").asLong();
        String first = key(Math.max(checkpoint, 0), checkpoint < 0 ? COMMIT : CHECKPOINT);
        List<StoredObject> run = new ArrayList<>();
        long next = checkpoint + 1;
        Iterator<StoredObject> entries =
                listFrom(first.substring(folder.length() + 1).replace(".parquet", ""));
        while (entries.hasNext()) {
            StoredObject entry = entries.next();
            if (entry.key().equals(key(next, COMMIT))) {
                run.add(entry);
                next++;
            } else if (entry.key().equals(first)) {
                run.add(entry);
            } else if (entry.name().matches("\\d{20}\\.json") && versionOf(entry.name()) > next) {
                return List.of();
            }
        }
        return !run.isEmpty() && run.get(0).key().equals(first) ? run : List.of();
    }

    /** Versions have no gaps, so their names can be tried one by one. Empty if only a full listing can tell. */
    private List<StoredObject> followFromCheckpoint(long first) throws IOException {
        if (store.stat(key(first, CHECKPOINT)).isEmpty()) {
            return List.of();
        }
        List<StoredObject> entries = new ArrayList<>();
        for (long version = first; ; version++) {
            Optional<StoredObject> commit = store.stat(key(version, COMMIT));
            if (commit.isEmpty()) {
                // Expiry goes oldest first. While the first entry is there, the missing one has not been expired.
                return store.stat(key(first, COMMIT)).isPresent() ? entries : List.of();
            }
            store.stat(key(version, CHECKPOINT)).ifPresent(entries::add);
            entries.add(commit.get());
        }
    }

    /** Deletes, oldest first, what lies before the newest checkpoint from before that time. True if it hit the limit. */
    boolean expire(long beforeMillis, int limit) throws IOException {
        List<StoredObject> old = new ArrayList<>();
        long keptVersion = 0;
        int needless = 0;
        for (Iterator<StoredObject> entries = store.list(folder, ""); entries.hasNext() && needless < limit; ) {
            StoredObject entry = entries.next();
            if (VERSIONED.matcher(entry.name()).matches()) {
                if (entry.modifiedMillis() >= beforeMillis) {
                    break;
                }
                if (entry.name().substring(VERSION_DIGITS).equals(CHECKPOINT) && entry.size() > 0) {
                    keptVersion = versionOf(entry.name());
                    needless = old.size();
                }
                old.add(entry);
            } else if (DiskStore.isSpool(entry.name()) && entry.modifiedMillis() < beforeMillis) {
                store.delete(entry.key());
            }
        }
        for (StoredObject entry : old) {
            if (versionOf(entry.name()) < keptVersion) {
                store.delete(entry.key());
            }
        }
        return needless >= limit;
    }

    private String key(long version, String suffix) {
        String digits = Long.toString(version);
        return folder + "/" + "0".repeat(VERSION_DIGITS - digits.length()) + digits + suffix;
    }

    static long versionOf(String name) {
        return Long.parseLong(name.substring(0, VERSION_DIGITS));
    }
}
