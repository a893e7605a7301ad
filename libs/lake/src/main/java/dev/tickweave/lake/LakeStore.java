package dev.tickweave.lake;

import dev.tickweave.core.json.Labels;
import dev.tickweave.core.store.Advance;
import dev.tickweave.core.store.Delivery;
import dev.tickweave.core.store.Shard;
import dev.tickweave.core.store.Store;
import dev.tickweave.core.store.StoreException;
import dev.tickweave.core.table.RowBatch;
import dev.tickweave.core.table.Table;
import dev.tickweave.core.table.Tables;
import dev.tickweave.lake.log.Conflicts;
import dev.tickweave.lake.log.TableLog;
import dev.tickweave.lake.log.TableState;
import dev.tickweave.lake.objects.ObjectStore;
import dev.tickweave.lake.rows.TableWriter;
import dev.tickweave.lake.upkeep.TableUpkeep;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.UUID;

/** The lake as a {@link Store}. */
public final class LakeStore implements Store {
    private static final System.Logger LOG = System.getLogger(LakeStore.class.getName());

    private record OpenTable(TableWriter writer, TableUpkeep upkeep) {}

    private final LakeSettings settings;
    private final Clock clock;
    private final Lake lake;
    private final Map<String, OpenTable> tables = new HashMap<>();
    private boolean probed;

    private LakeStore(LakeSettings settings, Clock clock) {
        this.settings = settings;
        this.clock = clock;
        lake = new Lake(settings, clock);
    }

    public static Store open(LakeSettings settings, Clock clock) {
        return new LakeStore(settings, clock);
    }

    @Override
    public String name() {
        return "lake";
    }

    @Override
    public Duration commitInterval() {
        return settings.commitInterval();
    }

    @Override
    public boolean takes(RowBatch batch) {
        return batch.table().is(Table.Trait.LAKE) && !batch.forming();
    }

    @Override
    public OptionalLong position(Shard shard) {
        Long next = positions(shard.table()).orElseThrow().get(shard);
        return next == null ? OptionalLong.empty() : OptionalLong.of(next);
    }

    @Override
    public Optional<Map<Shard, Long>> positions(String table) {
        return Optional.of(
                lake.attempt("open " + table, () -> table(table).writer().positions()));
    }

    @Override
    public void add(Delivery delivery) {
        String table = delivery.batch().table().name();
        lake.attempt("write " + table, () -> {
            table(table).writer().add(delivery);
            return true;
        });
    }

    @Override
    public boolean isFull(String table) {
        OpenTable open = tables.get(table);
        return open != null && open.writer().isFull();
    }

    @Override
    public boolean commit(String table, List<Advance> advances) {
        return lake.attempt("commit " + table, () -> table(table).writer().commit(advances));
    }

    @Override
    public void discard(String table) {
        OpenTable open = tables.get(table);
        if (open == null) {
            return;
        }
        try (TableUpkeep dropped = open.upkeep()) {
            open.writer().discard();
        } catch (IOException e) {
            tables.remove(table);
            LOG.log(
                    System.Logger.Level.WARNING,
                    "An unfinished file of " + table + " is left for the next sweep: " + e);
        }
    }

    @Override
    public void upkeep(String table) {
        lake.attempt("tidy " + table, () -> {
            OpenTable open = table(table);
            Optional<TableState> known = open.writer().lastState();
            if (known.isPresent()) {
                open.writer().sawState(open.upkeep().step(known.get()));
            }
            return true;
        });
    }

    @Override
    public void close() {
        List.copyOf(tables.keySet()).forEach(this::discard);
        lake.close();
    }

    /** Opens a table on first use. A built-in one is created then, so that queries work before its first row. */
    private OpenTable table(String name) throws IOException {
        OpenTable open = tables.get(name);
        if (open != null) {
            return open;
        }
        probe();
        Optional<LakeSettings.Format> format = lake.formatOf(name);
        if (format.isPresent() && format.get() != settings.format()) {
            throw Conflicts.refuse(name, "was written with STORAGE_FORMAT=" + Labels.of(format.get()));
        }
        TableLog log = lake.log(name, settings.format(), true);
        open = new OpenTable(
                new TableWriter(name, lake.store(), log, clock),
                new TableUpkeep(lake.store(), log, retentionOf(name), clock));
        for (Table builtIn : Tables.ALL) {
            if (builtIn.name().equals(name) && builtIn.is(Table.Trait.LAKE)) {
                open.writer().prepare(builtIn);
            }
        }
        tables.put(name, open);
        return open;
    }

    private Optional<Duration> retentionOf(String name) {
        return settings.retention()
                .filter(unused -> Tables.ALL.stream()
                        .anyMatch(table -> table.name().equals(name) && table.is(Table.Trait.PER_RECORD)));
    }

    /** Some stores accept the condition on a write and ignore it, which would let one commit replace another. */
    private void probe() throws IOException {
        if (probed) {
            return;
        }
        String key = "_probe-" + UUID.randomUUID();
        byte[] first = {1};
        ObjectStore store = lake.store();
        store.createIfAbsent(key, first);
        boolean enforced = !store.createIfAbsent(key, new byte[] {2}) && Arrays.equals(store.read(key), first);
        store.delete(key);
        if (!enforced) {
            throw new StoreException(
                    "The store at " + settings.location() + " overwrote an object that it was told only "
                            + "to create, so commits there would not be safe, and none is made. Use a store with conditional "
                            + "writes; for Google Cloud Storage, set LAKEHOUSE_PATH to gs://bucket/prefix.");
        }
        probed = true;
    }
}
