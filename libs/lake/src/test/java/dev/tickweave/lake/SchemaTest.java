package dev.tickweave.lake;

import static dev.tickweave.lake.Rows.NOON;
import static dev.tickweave.lake.Rows.TICKS;
import static dev.tickweave.lake.Rows.row;
import static dev.tickweave.lake.Rows.ticks;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.store.Shard;
import dev.tickweave.core.store.Store;
import dev.tickweave.core.store.TableRefusedException;
import dev.tickweave.core.table.Column;
import dev.tickweave.core.table.ColumnType;
import dev.tickweave.core.table.Table;
import dev.tickweave.embedded.Folders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SchemaTest {
    private static final Column EXTRA = new Column("extra", ColumnType.LONG);

    @TempDir
    Path folder;

    private Store store;

    @BeforeEach
    void open() {
        store = LakeStore.open(Rows.onDisk(folder), Clock.systemUTC());
    }

    @AfterEach
    void close() {
        store.close();
    }

    @Test
    void anOlderTableGainsColumnsAndAnOlderWriterKeepsThem() {
        Table wider = Rows.table("bars", List.of(EXTRA), Table.Trait.PARTITIONED, Table.Trait.REVISED);
        Feed feed = new Feed(store, Rows.BARS);
        feed.write(List.of(row(1L, NOON, "old")));
        feed.add(Rows.batch(wider, List.of(row(2L, NOON, "new", 20L), row(3L, NOON, "new", 30L))));
        assertThat(feed.commit()).isTrue();

        feed.write(List.of(row(3L, NOON, "old")));

        assertThat(Rows.describe(Rows.onDisk(folder), wider).declaration().columns())
                .isEqualTo(wider.columns());
        assertThat(Rows.read(Rows.onDisk(folder), wider))
                .containsExactlyInAnyOrder(
                        row(1L, NOON, "old", null), row(2L, NOON, "new", 20L), row(3L, NOON, "old", null));
    }

    @Test
    void aConflictingDeclarationIsRefusedByName() throws IOException {
        new Feed(store, Rows.table("ticks", List.of(EXTRA), Table.Trait.PARTITIONED))
                .write(List.of(row(1L, NOON, "A", 1L)));

        assertRefused(
                Rows.table("ticks", List.of(new Column("extra", ColumnType.TEXT)), Table.Trait.PARTITIONED),
                "column extra as long, not text");
        assertRefused(Rows.table("ticks", List.of()), "is partitioned");
        assertRefused(
                new Table("ticks", TICKS.columns(), List.of("symbol"), "at", TICKS.traits()), "key [id], not [symbol]");
    }

    @ParameterizedTest
    @CsvSource({"1, 4, writer protocol 4", "2, 5, above reader version 1"})
    void aNewerProtocolIsRefusedByName(int reader, int writer, String reason) throws IOException {
        new Feed(store, TICKS).write(ticks(0, 1));
        Files.writeString(
                folder.resolve("ticks/_delta_log/00000000000000000002.json"),
                "{\"protocol\":{\"minReaderVersion\":" + reader + ",\"minWriterVersion\":" + writer + "}}\n");

        assertRefused(TICKS, reason);
    }

    @Test
    void someoneElsesParquetFilesAreNeverTakenOver() throws IOException {
        Files.writeString(
                Files.createDirectories(folder.resolve("ticks/year=2020")).resolve("part-1.parquet"), "theirs");
        store.position(new Shard("ticks", "topic-id", 0));

        assertRefused(TICKS, "already has Parquet files");
    }

    @Test
    void aTableKeepsTheFormatItWasMadeIn() throws IOException {
        new Feed(store, TICKS).write(ticks(0, 1));
        store.close();
        store = LakeStore.open(
                LakeSettings.from(new Settings(Map.of("STORAGE_FORMAT", "parquet")), folder), Clock.systemUTC());

        assertRefused(TICKS, "STORAGE_FORMAT=delta");
    }

    @Test
    void aTableThatIsDeletedWhileOpenIsWrittenAgainFromTheStart() throws IOException {
        Feed feed = new Feed(store, TICKS);
        feed.write(ticks(0, 1));
        Folders.delete(folder.resolve("ticks"));

        assertThat(feed.add(ticks(1, 2)).commit()).isFalse();

        feed.rewind();
        assertThat(feed.next()).isZero();
        feed.write(ticks(0, 2));
        assertThat(Rows.read(Rows.onDisk(folder), TICKS)).isEqualTo(ticks(0, 2));
    }

    private void assertRefused(Table declared, String reason) throws IOException {
        List<Path> before = Rows.files(folder, "");

        assertThatThrownBy(() -> new Feed(store, declared).add(List.of()))
                .isInstanceOf(TableRefusedException.class)
                .hasMessageContainingAll("Lake table ticks", reason);

        assertThat(Rows.files(folder, "")).isEqualTo(before);
    }
}
