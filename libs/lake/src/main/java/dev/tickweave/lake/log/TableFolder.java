package dev.tickweave.lake.log;

import dev.tickweave.core.table.Table;
import dev.tickweave.lake.objects.ObjectStore;
import dev.tickweave.lake.objects.StoredObject;
import java.io.IOException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How data files are named and laid out below a table's folder. */
public final class TableFolder {
    private static final String PARTITION = Table.EVENT_DATE + "=";
    private static final Pattern OUR_NAME = Pattern.compile("part-\\d+-[0-9a-f]{32}\\.snappy\\.parquet");

    private TableFolder() {}

    /** A relative key that was never used before, and sorts after those made earlier. */
    public static String newFile(@Nullable LocalDate date, long nowMillis) {
        String name = "part-" + nowMillis + "-" + UUID.randomUUID().toString().replace("-", "") + ".snappy.parquet";
        return date == null ? name : PARTITION + date + "/" + name;
    }

    public static boolean isOurs(String name) {
        return OUR_NAME.matcher(name).matches();
    }

    /** The folders that hold data files: the table's own and each partition's. */
    public static List<String> dataFolders(ObjectStore store, String folder) throws IOException {
        return Stream.concat(
                        Stream.of(folder),
                        store.folders(folder).stream()
                                .filter(name -> name.startsWith(PARTITION))
                                .map(name -> folder + "/" + name))
                .toList();
    }

    static List<StoredObject> objects(ObjectStore store, String folder) throws IOException {
        List<StoredObject> objects = new ArrayList<>();
        for (String dataFolder : dataFolders(store, folder)) {
            store.list(dataFolder, "").forEachRemaining(objects::add);
        }
        return objects;
    }

    /** Whether there is a Parquet file at any depth. */
    public static boolean holdsParquet(ObjectStore store, String folder) throws IOException {
        for (Iterator<StoredObject> objects = store.list(folder, ""); objects.hasNext(); ) {
            if (objects.next().name().endsWith(".parquet")) {
                return true;
            }
        }
        for (String inner : store.folders(folder)) {
            if (holdsParquet(store, folder + "/" + inner)) {
                return true;
            }
        }
        return false;
    }
}
