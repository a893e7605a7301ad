package dev.tickweave.cli.research;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tickweave.cli.InProcess;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.store.Advance;
import dev.tickweave.core.store.Delivery;
import dev.tickweave.core.store.Shard;
import dev.tickweave.core.store.Store;
import dev.tickweave.core.table.RowBatch;
import dev.tickweave.core.table.RowBatchBuilder;
import dev.tickweave.core.table.Table;
import dev.tickweave.core.time.Micros;
import dev.tickweave.lake.LakeSettings;
import dev.tickweave.lake.LakeStore;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Clock;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;

/** A lake that is written directly, with no pipeline, and commands run on it in this JVM. */
record WrittenLake(Map<String, String> settings) {
    static WrittenLake in(Path folder) {
        return new WrittenLake(Map.of("LAKEHOUSE_PATH", folder.toString()));
    }

    /** One commit. A column that a row does not name is null. */
    WrittenLake add(Table table, List<Map<String, Object>> rows) {
        RowBatchBuilder batch = new RowBatchBuilder(table);
        rows.forEach(row -> batch.add(values(table, row)));
        try (Store store = LakeStore.open(LakeSettings.from(new Settings(settings)), Clock.systemUTC())) {
            Shard shard = new Shard(table.name(), "topic", 0);
            OptionalLong position = store.position(shard);
            store.add(new Delivery(RowBatch.decode(batch.toBytes()), shard, position.orElse(0), (row, reason) -> {
                throw new AssertionError(reason);
            }));
            assertThat(store.commit(table.name(), List.of(new Advance(shard, position, position.orElse(0) + 1))))
                    .isTrue();
        }
        return this;
    }

    static Object[] values(Table table, Map<String, Object> row) {
        return table.columns().stream().map(column -> row.get(column.name())).toArray();
    }

    static Map<String, Object> candle(String venue, long start, int minutes, String close, String status) {
        Map<String, Object> row = new HashMap<>(Map.of("venue", venue, "symbol", "BTCUSDT", "status", status));
        row.put("width", minutes == 60 ? "1h" : minutes + "m");
        row.put("window_start", start);
        row.put("window_end", start + minutes * Micros.MINUTE);
        List.of("open", "high", "low", "close").forEach(price -> row.put(price, new BigDecimal(close)));
        row.put("volume", BigDecimal.ONE);
        return row;
    }

    InProcess run(String... arguments) {
        return InProcess.run(settings, "", arguments);
    }

    /** The standard output of a command that must succeed. */
    String output(String... arguments) {
        InProcess run = run(arguments);
        assertThat(run.code()).as(run.err()).isZero();
        return run.out();
    }

    String csv(String query) {
        return output("sql", "--format", "csv", query);
    }
}
