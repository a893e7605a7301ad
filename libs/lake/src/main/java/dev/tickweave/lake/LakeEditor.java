package dev.tickweave.lake;

import dev.tickweave.core.table.Table;
import dev.tickweave.lake.log.TableLog;
import dev.tickweave.lake.rows.TableWriter;
import java.time.Clock;
import java.util.List;

/** Opens the lake's tables for replacing stored rows. Positions in Kafka are left as they are. Used by one thread. */
public final class LakeEditor implements AutoCloseable {
    private final LakeSettings settings;
    private final Clock clock;
    private final Lake lake;

    public LakeEditor(LakeSettings settings, Clock clock) {
        this.settings = settings;
        this.clock = clock;
        this.lake = new Lake(settings, clock);
    }

    /** Every table, as it is stored. */
    public List<Table> tables() {
        LakeReader reader = new LakeReader(lake);
        return reader.tables().stream()
                .flatMap(name -> reader.table(name).stream())
                .map(StoredTable::declaration)
                .toList();
    }

    /** Creates or widens the table where needed. */
    public EditedTable open(Table declared) {
        String name = declared.name();
        return lake.attempt("open " + name, () -> {
            TableLog log = lake.log(name, lake.formatOf(name).orElse(settings.format()), true);
            TableWriter writer = new TableWriter(name, lake.store(), log, clock);
            writer.prepare(declared);
            return new EditedTable(lake, log, writer.lastState().orElseThrow(), declared, clock);
        });
    }

    @Override
    public void close() {
        lake.close();
    }
}
