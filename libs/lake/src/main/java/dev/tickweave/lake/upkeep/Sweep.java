package dev.tickweave.lake.upkeep;

import dev.tickweave.lake.log.TableFolder;
import dev.tickweave.lake.log.TableLog;
import dev.tickweave.lake.objects.DiskStore;
import dev.tickweave.lake.objects.ObjectStore;
import dev.tickweave.lake.objects.StoredObject;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.Iterator;
import java.util.Set;

/** One pass over a table's folders that deletes replaced and orphaned files, a few at each step. */
final class Sweep {
    private final ObjectStore store;
    private final String root;
    private final long beforeMillis;
    private final Set<String> inUse;
    private final Deque<String> folders;
    private Iterator<StoredObject> listed = Collections.emptyIterator();

    /**
     * A file that is older than the retention and unlisted now stays unlisted, because no writer commits a file of
     * half that age. So what is in use need be read only once.
     */
    Sweep(ObjectStore store, TableLog log, long beforeMillis) throws IOException {
        this.store = store;
        this.beforeMillis = beforeMillis;
        root = log.folder();
        inUse = log.filesInUseSince(beforeMillis);
        folders = new ArrayDeque<>(TableFolder.dataFolders(store, root));
    }

    /** Makes about this many calls on the store, and says whether the pass is over. */
    boolean step(int calls) throws IOException {
        for (int made = 0; made < calls; ) {
            if (listed.hasNext()) {
                StoredObject object = listed.next();
                if (isLitter(object)) {
                    store.delete(object.key());
                    made++;
                }
            } else if (folders.isEmpty()) {
                return true;
            } else {
                listed = store.list(folders.remove(), "");
                made++;
            }
        }
        return false;
    }

    private boolean isLitter(StoredObject object) {
        String name = object.name();
        return object.modifiedMillis() < beforeMillis
                && (DiskStore.isSpool(name) || (name.startsWith("part-") && name.endsWith(".parquet")))
                && !inUse.contains(object.key().substring(root.length() + 1));
    }
}
