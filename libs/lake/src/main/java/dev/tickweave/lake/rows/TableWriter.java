package dev.tickweave.lake.rows;

import static java.util.Objects.requireNonNull;

import dev.tickweave.core.store.Advance;
import dev.tickweave.core.store.Delivery;
import dev.tickweave.core.store.Shard;
import dev.tickweave.core.table.Column;
import dev.tickweave.core.table.Table;
import dev.tickweave.lake.log.Change;
import dev.tickweave.lake.log.Conflicts;
import dev.tickweave.lake.log.DataFile;
import dev.tickweave.lake.log.TableFolder;
import dev.tickweave.lake.log.TableLog;
import dev.tickweave.lake.log.TableState;
import dev.tickweave.lake.objects.ObjectStore;
import java.io.IOException;
import java.time.Clock;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Writes one table exactly once: rows and positions go into one commit, if the positions are still as expected. */
public final class TableWriter {
    private static final int MOST_RACES = 20;

    private final String name;
    private final ObjectStore store;
    private final TableLog log;
    private final Clock clock;
    /** Those known to fit {@link #state}. */
    private final Set<Table> declarations = new HashSet<>();

    private @Nullable TableState state;
    private @Nullable PendingRows pending;

    public TableWriter(String name, ObjectStore store, TableLog log, Clock clock) {
        this.name = name;
        this.store = store;
        this.log = log;
        this.clock = clock;
    }

    public Map<Shard, Long> positions() throws IOException {
        state = log.refresh().orElse(null);
        if (pending == null) {
            declarations.clear();
        }
        return state == null ? Map.of() : state.shardPositions();
    }

    /** Creates or widens the table so that it can take rows of this declaration. */
    public void prepare(Table declared) throws IOException {
        if (declarations.contains(declared)) {
            return;
        }
        for (int race = 0; race < MOST_RACES; race++) {
            state = log.refresh().orElse(null);
            if (state == null) {
                create(declared);
                continue;
            }
            List<Column> missing = Conflicts.missingColumns(state, declared);
            if (missing.isEmpty()) {
                declarations.add(declared);
                return;
            }
            log.widen(state, declared, missing);
        }
        throw tooManyRaces();
    }

    public void add(Delivery delivery) throws IOException {
        Table declared = delivery.batch().table();
        prepare(declared);
        if (pending == null) {
            Function<List<Column>, NewFiles> newFiles = columns -> new NewFiles(store, log.folder(), columns, clock);
            pending = declared.is(Table.Trait.REVISED) && !declared.key().isEmpty()
                    ? new RevisedRows(declared, log, newFiles)
                    : new AppendedRows(newFiles);
        }
        for (var partition : RowPartitioner.rowsByDate(delivery).entrySet()) {
            pending.add(delivery.batch(), partition.getKey().orElse(null), partition.getValue());
        }
    }

    public boolean isFull() {
        return pending != null && pending.isFull();
    }

    public boolean commit(List<Advance> advances) throws IOException {
        Map<String, Long> positions = new TreeMap<>();
        advances.forEach(advance -> positions.put(TableState.applicationId(advance.shard()), advance.next()));
        try (PendingRows rows = requireNonNull(pending, "No rows were added")) {
            pending = null;
            for (int race = 0; race < MOST_RACES; race++) {
                TableState base = state;
                if (base == null || !canTakeRows(base, advances)) {
                    return false;
                }
                Optional<Change> change = rows.change(base, positions);
                if (change.isEmpty()) {
                    return false;
                }
                Optional<TableState> next = log.commit(base, change.get());
                if (next.isPresent()) {
                    state = next.get();
                    return true;
                }
                state = log.refresh().orElse(null);
                if (state == null) {
                    // The table was deleted. Files left in its folder would stop it from being made again.
                    for (DataFile file : change.get().added()) {
                        store.delete(log.folder() + "/" + file.relativeKey());
                    }
                }
            }
        }
        throw tooManyRaces();
    }

    public Optional<TableState> lastState() {
        return Optional.ofNullable(state);
    }

    /** Tells of a newer state, which saves the next commit a lost race. */
    public void sawState(TableState newer) {
        state = newer;
    }

    public void discard() throws IOException {
        declarations.clear();
        try (PendingRows dropped = pending) {
            pending = null;
        }
    }

    private boolean canTakeRows(TableState base, List<Advance> advances) {
        return advances.stream()
                        .allMatch(advance -> positionIn(base, advance.shard()).equals(advance.expected()))
                && declarations.stream()
                        .allMatch(declared ->
                                Conflicts.missingColumns(base, declared).isEmpty());
    }

    /** Files that no log lists would be hidden by a new table, and then swept away as its orphans. */
    private void create(Table declared) throws IOException {
        if (!TableFolder.holdsParquet(store, name) && !TableFolder.holdsParquet(store, log.folder())) {
            log.create(declared);
        } else if (log.refresh().isEmpty()) {
            throw Conflicts.refuse(
                    name,
                    "already has Parquet files that were not written in this STORAGE_FORMAT, or whose log is gone");
        }
    }

    private IOException tooManyRaces() {
        return new IOException("other writers were first " + MOST_RACES + " times in a row");
    }

    private static OptionalLong positionIn(TableState state, Shard shard) {
        Long next = state.positions().get(TableState.applicationId(shard));
        return next == null ? OptionalLong.empty() : OptionalLong.of(next);
    }
}
