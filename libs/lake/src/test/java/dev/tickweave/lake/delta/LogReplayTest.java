package dev.tickweave.lake.delta;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tickweave.core.table.Table;
import dev.tickweave.core.table.Tables;
import dev.tickweave.lake.log.Change;
import dev.tickweave.lake.log.DataFile;
import dev.tickweave.lake.log.TableFolder;
import dev.tickweave.lake.log.TableState;
import dev.tickweave.lake.objects.DiskStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LogReplayTest {
    @TempDir
    Path folder;

    @Test
    void itFindsTheWritersStateAtEveryVersionAcrossACheckpoint() throws IOException {
        for (Table table : List.of(Tables.CANDLES, Tables.NEWS)) {
            try (var mount = new MountedStores.Mount(new DiskStore(folder))) {
                DeltaTableLog log = new DeltaTableLog(mount, table.name(), table.name(), Clock.systemUTC());
                log.create(table);
                TableState written = log.refresh().orElseThrow();
                for (int commit = 1; commit <= 12; commit++) {
                    LocalDate day = table.is(Table.Trait.PARTITIONED) ? LocalDate.of(2024, 1, commit) : null;
                    DataFile added =
                            new DataFile(TableFolder.newFile(day, commit), day, commit, commit, "{\"numRecords\":1}");
                    List<DataFile> removed = commit % 3 == 0 ? written.files().subList(0, 1) : List.of();
                    Change change =
                            new Change(List.of(added), removed, Map.of("reader " + commit % 5, (long) commit), true);
                    written = log.commit(written, change).orElseThrow();

                    TableState replayed =
                            LogReplay.newest(table.name(), logOf(table)).orElseThrow();

                    assertThat(replayed.version()).isEqualTo(commit);
                    assertThat(replayed.table()).isEqualTo(written.table());
                    assertThat(replayed.files()).containsExactlyInAnyOrderElementsOf(written.files());
                    assertThat(replayed.positions()).isEqualTo(written.positions());
                }
            }
            assertThat(logOf(table).sinceLastCheckpoint().get(0).name()).endsWith("10.checkpoint.parquet");
        }
    }

    @Test
    void aLogWithAGapOrANewerProtocolIsLeftToTheLibrary() throws IOException {
        try (var mount = new MountedStores.Mount(new DiskStore(folder))) {
            new DeltaTableLog(mount, "news", "news", Clock.systemUTC()).create(Tables.NEWS);
        }
        Path entries = folder.resolve("news/_delta_log");

        Path afterGap = Files.writeString(entries.resolve("00000000000000000002.json"), "{\"commitInfo\":{}}\n");
        assertThat(LogReplay.newest("news", logOf(Tables.NEWS))).isEmpty();

        Files.delete(afterGap);
        Files.writeString(entries.resolve("00000000000000000001.json"), "{\"protocol\":{\"minReaderVersion\":3}}\n");
        assertThat(LogReplay.newest("news", logOf(Tables.NEWS))).isEmpty();
    }

    private LogFolder logOf(Table table) {
        return new LogFolder(new DiskStore(folder), table.name() + "/_delta_log");
    }
}
