package dev.tickweave.lake.delta;

import com.fasterxml.jackson.databind.node.TextNode;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.table.Column;
import dev.tickweave.core.table.Table;
import dev.tickweave.lake.log.Change;
import dev.tickweave.lake.log.Conflicts;
import dev.tickweave.lake.log.DataFile;
import dev.tickweave.lake.log.TableLog;
import dev.tickweave.lake.log.TableState;
import dev.tickweave.lake.objects.ObjectStore;
import dev.tickweave.lake.parquet.RowFileReader;
import io.delta.standalone.Operation;
import io.delta.standalone.OptimisticTransaction;
import io.delta.standalone.actions.Action;
import io.delta.standalone.actions.AddFile;
import io.delta.standalone.actions.RemoveFile;
import io.delta.standalone.actions.SetTransaction;
import io.delta.standalone.internal.DeltaLogImpl;
import io.delta.standalone.internal.SnapshotImpl;
import io.delta.standalone.internal.exception.DeltaErrors;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Clock;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import scala.jdk.javaapi.CollectionConverters;

/**
 * A Delta table. delta-standalone replays a checkpoint for each new snapshot whose files are asked for, so our own
 * commits are applied to the state we hold, and it is read again only after someone else's.
 *
 * <p>That library's public interface hides the protocol, the positions and the removed files, hence the internal one.
 */
public final class DeltaTableLog implements TableLog {
    private static final String LOG_FOLDER = "_delta_log";
    private static final int WRITER_VERSION = 2;

    private final MountedStores.Mount mount;
    private final String name;
    private final String folder;
    private final Clock clock;
    private @Nullable DeltaLogImpl log;
    private @Nullable TableState state;
    private String stateTableId = "";

    public DeltaTableLog(MountedStores.Mount mount, String name, String folder, Clock clock) {
        this.mount = mount;
        this.name = name;
        this.folder = folder;
        this.clock = clock;
    }

    /** Whether this folder holds a Delta table. Much cheaper than opening it. */
    public static boolean isAt(ObjectStore store, String folder) throws IOException {
        return store.list(folder + "/" + LOG_FOLDER, "0").hasNext();
    }

    @Override
    public Optional<TableState> refresh() throws IOException {
        return withLog(delta -> {
            SnapshotImpl snapshot = delta.update();
            if (snapshot.version() < 0) {
                state = null;
            } else if (state == null
                    || state.version() != snapshot.version()
                    || !stateTableId.equals(delta.tableId())) {
                state = read(delta, snapshot);
                stateTableId = delta.tableId();
            }
            return Optional.ofNullable(state);
        });
    }

    @Override
    public Optional<TableState> snapshot() throws IOException {
        Optional<TableState> replayed = LogReplay.newest(name, new LogFolder(mount.store(), folder + "/" + LOG_FOLDER));
        return replayed.isPresent() ? replayed : refresh();
    }

    @Override
    public void create(Table table) throws IOException {
        withLog(delta ->
                commit(delta, -1, Operation.Name.CREATE_TABLE, List.of(DeltaSchemas.create(table, clock.millis()))));
    }

    @Override
    public void widen(TableState base, Table declared, List<Column> added) throws IOException {
        withLog(delta -> commit(
                delta,
                base.version(),
                Operation.Name.ADD_COLUMNS,
                List.of(DeltaSchemas.widen(delta.snapshot().getMetadata(), declared, added))));
    }

    @Override
    public Optional<TableState> commit(TableState base, Change change) throws IOException {
        long now = clock.millis();
        List<Action> actions = new ArrayList<>();
        change.positions().forEach((id, next) -> actions.add(new SetTransaction(id, next, Optional.of(now))));
        change.removed().forEach(file -> actions.add(toAction(file, false).remove(now, change.changesRows())));
        change.added().forEach(file -> actions.add(toAction(file, change.changesRows())));
        Operation.Name operation = !change.changesRows()
                ? Operation.Name.MANUAL_UPDATE
                : change.removed().isEmpty() ? Operation.Name.STREAMING_UPDATE : Operation.Name.MERGE;
        if (!withLog(delta -> commit(delta, base.version(), operation, actions))) {
            return Optional.empty();
        }
        state = base.after(change);
        return Optional.of(state);
    }

    @Override
    public String folder() {
        return folder;
    }

    @Override
    public RowFileReader open(DataFile file, List<Column> columns) throws IOException {
        return new RowFileReader(mount.store(), folder + "/" + file.relativeKey(), file.size(), columns);
    }

    @Override
    public Set<String> filesInUseSince(long millis) throws IOException {
        return withLog(delta -> {
            SnapshotImpl snapshot = delta.update();
            if (snapshot.version() < 0) {
                // To answer "none" would have every file deleted.
                throw new UncheckedIOException(new IOException("its log is gone"));
            }
            Stream<String> removed = CollectionConverters.asJava(snapshot.tombstones()).stream()
                    .filter(file -> file.getDeletionTimestamp().orElse(millis) >= millis)
                    .map(RemoveFile::getPath);
            return Stream.concat(snapshot.getAllFiles().stream().map(AddFile::getPath), removed)
                    .map(path -> new DataFile(path, null, 0, 0, null).relativeKey())
                    .collect(Collectors.toSet());
        });
    }

    @Override
    public boolean expireEntries(long beforeMillis, int limit) throws IOException {
        return new LogFolder(mount.store(), folder + "/" + LOG_FOLDER).expire(beforeMillis, limit);
    }

    private boolean commit(
            DeltaLogImpl delta, long baseVersion, Operation.Name operation, List<? extends Action> actions) {
        OptimisticTransaction transaction = delta.startTransaction();
        if (transaction.readVersion() != baseVersion || (baseVersion >= 0 && !stateTableId.equals(delta.tableId()))) {
            return false;
        }
        try {
            transaction.commit(actions, new Operation(operation, Map.of()), "Tickweave");
            return true;
        } catch (StoreLogStore.VersionTakenException e) {
            return false;
        }
    }

    /** A log that failed a call is opened anew, since it cannot follow a table that was replaced. */
    private <T> T withLog(Function<DeltaLogImpl, T> call) throws IOException {
        DeltaLogImpl delta = log;
        log = null;
        try {
            if (delta == null) {
                delta = DeltaLogImpl.forTable(MountedStores.configuration(), mount.path(folder), new DeltaClock(clock));
            }
            T result = call.apply(delta);
            log = delta;
            return result;
        } catch (DeltaErrors.InvalidProtocolVersionException e) {
            throw Conflicts.refuse(
                    name, "uses a Delta protocol above reader version 1, as deletion vectors and column mapping do");
        } catch (UncheckedIOException e) {
            throw e.getCause();
        }
    }

    private TableState read(DeltaLogImpl delta, SnapshotImpl snapshot) {
        Table table = DeltaSchemas.toTable(name, snapshot.getMetadata());
        int writerVersion = snapshot.protocol().getMinWriterVersion();
        return new TableState(
                snapshot.version(),
                table,
                snapshot.getAllFiles().stream().map(DeltaTableLog::toFile).toList(),
                CollectionConverters.asJava(snapshot.setTransactions()).stream()
                        .collect(Collectors.toMap(SetTransaction::getAppId, SetTransaction::getVersion)),
                Duration.ofMillis(delta.tombstoneRetentionMillis()),
                Duration.ofMillis(delta.deltaRetentionMillis()),
                writerVersion > WRITER_VERSION
                        ? Optional.of("needs Delta writer protocol " + writerVersion + ", and Tickweave writes "
                                + WRITER_VERSION)
                        : DeltaSchemas.unenforcedRule(snapshot.getMetadata()));
    }

    private static DataFile toFile(AddFile file) {
        String date = file.getPartitionValues().get(Table.EVENT_DATE);
        return new DataFile(
                file.getPath(),
                date == null || date.isEmpty() ? null : LocalDate.parse(date),
                file.getSize(),
                file.getModificationTime(),
                file.getStats());
    }

    private static AddFile toAction(DataFile file, boolean changesRows) {
        Map<String, String> partition = file.date() == null
                ? Map.of()
                : Map.of(Table.EVENT_DATE, file.date().toString());
        // delta-standalone writes this field as it is, where the protocol and its own reader want a JSON string.
        String statistics = file.statistics() == null ? null : Json.toText(TextNode.valueOf(file.statistics()));
        return AddFile.builder(file.path(), partition, file.size(), file.modifiedMillis(), changesRows)
                .stats(statistics)
                .build();
    }

    private record DeltaClock(Clock clock) implements io.delta.standalone.internal.util.Clock {
        @Override
        public long getTimeMillis() {
            return clock.millis();
        }

        @Override
        public long nanoTime() {
            return System.nanoTime();
        }

        @Override
        public long waitTillTime(long millis) {
            throw new UnsupportedOperationException("A commit never waits for the clock");
        }
    }
}
