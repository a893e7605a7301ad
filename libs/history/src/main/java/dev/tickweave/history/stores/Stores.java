package dev.tickweave.history.stores;

import dev.tickweave.core.table.Column;
import dev.tickweave.core.table.Table;
import dev.tickweave.core.table.Tables;
import dev.tickweave.core.time.Micros;
import dev.tickweave.lake.EditedTable;
import dev.tickweave.lake.LakeEditor;
import dev.tickweave.lake.RowSource;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The lake and PostgreSQL, for an edit. Its one way to write is to say what a table's day should hold, so an edit that
 * is cut short can simply be made again. PostgreSQL commits first: whatever the lake still lacks is then redone in both.
 * Used by one thread, while sink-writer is stopped.
 */
public final class Stores {
    /** The only day of a table that has no partitions. */
    public static final long UNDATED = EditedTable.UNDATED;

    /** Bounds the work that a kill undoes, and how long PostgreSQL holds its locks. */
    private static final Duration COMMIT_INTERVAL = Duration.ofMinutes(1);

    private final LakeEditor lake;
    private final @Nullable WarehouseEditor warehouse;
    private final Path scratch;
    private final Clock clock;
    private final Map<String, EditedTable> tables = new LinkedHashMap<>();
    private final Map<String, TableChange> changes = new TreeMap<>();
    private final Map<String, Set<Long>> copied = new TreeMap<>();
    private Instant committed;

    /** {@code scratch} is a folder for rows that do not fit in memory. */
    public Stores(LakeEditor lake, @Nullable WarehouseEditor warehouse, Path scratch, Clock clock) {
        this.scratch = scratch;
        this.lake = lake;
        this.warehouse = warehouse;
        this.clock = clock;
        this.committed = clock.instant();
    }

    /** The days on which any of these tables has rows in the lake. */
    public NavigableSet<Long> days(Table... of) {
        NavigableSet<Long> days = new TreeSet<>();
        Stream.of(of).forEach(table -> days.addAll(open(table).days()));
        return days;
    }

    /** The first day whose trades the lake's retention has left. Earlier candles have outlived their record. */
    public long retainedFromMicros() {
        return Stream.of(Tables.RAW_TRADES, Tables.ENRICHED_TRADES)
                .flatMap(table -> open(table).retainedFrom().stream())
                .mapToLong(Micros::startOf)
                .max()
                .orElse(Long.MIN_VALUE);
    }

    /** A day's rows in the lake: the declared columns in order, then any that someone has added. */
    public RowSource rows(Table table, long day) {
        return open(table).rows(day, open(table).layout().columns());
    }

    /** Only these columns of a day's rows, which is quicker. */
    public RowSource columns(Table table, long day, String... names) {
        List<Column> columns = Stream.of(names)
                .map(name -> table.columns().get(table.indexOf(name)))
                .toList();
        return open(table).rows(day, columns);
    }

    /** Makes these a day's only rows in both stores, unless the lake has just these. Says whether it had others. */
    public boolean replace(Table table, long day, RowSource wanted) {
        EditedTable edited = open(table);
        Fingerprint before = new Fingerprint(edited.layout(), rows(table, day));
        Fingerprint after = new Fingerprint(edited.layout(), wanted);
        List<Slice> slices = after.differencesFrom(before);
        if (slices.isEmpty()) {
            commitIfDue();
            return false;
        }
        edited.replace(
                day,
                warehouse != null && table.is(Table.Trait.WAREHOUSE)
                        ? warehouse.replacing(table, day, Slice.divides(table) ? slices : List.of(), wanted)
                        : wanted);
        note(table, day, after.rows() - before.rows());
        commitIfDue();
        return true;
    }

    /** The days on which PostgreSQL has rows of this table. */
    public Set<Long> warehouseDays(Table table) {
        return warehouse != null && table.is(Table.Trait.WAREHOUSE)
                ? warehouse.twinOf(table).days()
                : Set.of();
    }

    /** A day's rows in PostgreSQL. Nothing may be replaced while they are being read. */
    public RowSource warehouseRows(Table table, long day) {
        return warehouse != null && table.is(Table.Trait.WAREHOUSE)
                ? warehouse.twinOf(table).rows(day)
                : each -> {};
    }

    /** Deletes some of a day's rows from PostgreSQL alone, which may keep trades for longer than the lake does. */
    public void deleteFromWarehouse(Table table, long day, Predicate<@Nullable Object[]> deleted) {
        try (RowSpool kept = newSpool(table)) {
            warehouseRows(table, day).filter(deleted.negate()).forEach(row -> kept.add(day, row));
            copy(table, day, kept.rows(day));
        }
    }

    /** Makes PostgreSQL hold what the lake does for this day. */
    public void copyToWarehouse(Table table, long day) {
        copy(table, day, rows(table, day));
    }

    private void copy(Table table, long day, RowSource rows) {
        if (warehouse != null && warehouse.copy(table, day, rows)) {
            copied.computeIfAbsent(table.name(), name -> new HashSet<>()).add(day);
        }
        commitIfDue();
    }

    /** The tables of declared rollups, which only the lake can name. */
    public List<Table> declaredTables() {
        return lake.tables().stream()
                .filter(table -> !table.key().isEmpty())
                .filter(table ->
                        Tables.ALL.stream().noneMatch(builtIn -> builtIn.name().equals(table.name())))
                .map(table -> new Table(
                        table.name(),
                        table.columns(),
                        table.key(),
                        table.timeColumn(),
                        Stream.concat(table.traits().stream(), Stream.of(Table.Trait.WAREHOUSE))
                                .collect(Collectors.toSet())))
                .toList();
    }

    public RowSpool newSpool(Table table) {
        return new RowSpool(table, scratch);
    }

    public void commit() {
        if (warehouse != null) {
            warehouse.commit();
        }
        tables.values().forEach(EditedTable::commit);
        committed = clock.instant();
    }

    /** By table name. */
    public Map<String, TableChange> changes() {
        return changes;
    }

    /** The days that were copied to PostgreSQL because only it was wrong, by table name. */
    public Map<String, Set<Long>> copied() {
        return copied;
    }

    /** Long work calls this though it has changed nothing lately, since new files cannot wait for ever. */
    public void commitIfDue() {
        if (clock.instant().isAfter(committed.plus(COMMIT_INTERVAL))) {
            commit();
        }
    }

    private void note(Table table, long day, long growth) {
        TableChange change = changes.getOrDefault(table.name(), new TableChange(new HashSet<>(), 0));
        if (day != UNDATED) {
            change.days().add(day);
        }
        changes.put(table.name(), new TableChange(change.days(), change.growth() + growth));
    }

    private EditedTable open(Table table) {
        return tables.computeIfAbsent(table.name(), name -> lake.open(table));
    }
}
