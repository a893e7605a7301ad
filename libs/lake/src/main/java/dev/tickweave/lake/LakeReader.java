package dev.tickweave.lake;

import dev.tickweave.core.table.Table;
import dev.tickweave.lake.log.PlainParquetLog;
import dev.tickweave.lake.log.TableFolder;
import dev.tickweave.lake.log.TableLog;
import java.time.Clock;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;

/** Reads the lake, in either format, while it is being written or not. Creates and changes nothing. */
public final class LakeReader implements AutoCloseable {
    private static final Pattern TABLE_NAME = Pattern.compile("[a-z][a-z0-9_]*");

    private final Lake lake;

    LakeReader(Lake lake) {
        this.lake = lake;
    }

    public static LakeReader open(LakeSettings settings) {
        return new LakeReader(new Lake(settings, Clock.systemUTC()));
    }

    /** In alphabetical order; none if there is no lake. */
    public List<String> tables() {
        return lake.attempt("list the tables", () -> {
            Set<String> folders = new TreeSet<>(lake.store().folders(""));
            folders.addAll(lake.store().folders(PlainParquetLog.MANIFESTS));
            List<String> tables = new ArrayList<>();
            for (String name : folders) {
                if (TABLE_NAME.matcher(name).matches() && lake.formatOf(name).isPresent()) {
                    tables.add(name);
                }
            }
            return tables;
        });
    }

    /** The table as it is now. Later commits do not change what it holds. */
    public Optional<StoredTable> table(String name) {
        if (!TABLE_NAME.matcher(name).matches()) {
            return Optional.empty();
        }
        return lake.attempt("open " + name, () -> {
            Optional<TableLog> log = lake.formatOf(name).map(format -> lake.log(name, format, false));
            return log.isEmpty()
                    ? Optional.empty()
                    : log.get().snapshot().map(state -> new StoredTable(lake, log.get(), state));
        });
    }

    /**
     * The dates for which a table has, or once had, a folder. Much cheaper than opening the table.
     */
    public List<LocalDate> partitions(String table) {
        String prefix = Table.EVENT_DATE + "=";
        return lake.attempt(
                "list " + table,
                () -> lake.store().folders(table).stream()
                        .filter(name -> name.matches(prefix + "\\d{4}-\\d\\d-\\d\\d"))
                        .map(name -> LocalDate.parse(name.substring(prefix.length())))
                        .toList());
    }

    /** Whether a table has, or lately had, any rows. Much cheaper than opening it. */
    public boolean hasFiles(String table) {
        return lake.attempt("list " + table, () -> TableFolder.holdsParquet(lake.store(), table));
    }

    @Override
    public void close() {
        lake.close();
    }
}
