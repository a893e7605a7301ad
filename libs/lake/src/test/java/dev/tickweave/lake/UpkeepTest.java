package dev.tickweave.lake;

import static dev.tickweave.lake.Rows.TICKS;
import static dev.tickweave.lake.Rows.ticks;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tickweave.core.store.Store;
import dev.tickweave.core.store.StoreException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class UpkeepTest {
    @TempDir
    Path folder;

    private final ManualClock clock = new ManualClock();
    private WatchedStore objects;
    private LakeSettings settings;
    private Store store;
    private Feed feed;

    private void open(LakeSettings.Format format) {
        objects = new WatchedStore(folder, clock);
        settings = objects.settings(format);
        store = LakeStore.open(settings, clock);
        feed = new Feed(store, TICKS);
    }

    @AfterEach
    void close() {
        store.close();
    }

    private void commit(int times) {
        for (int i = 0; i < times; i++) {
            feed.write(ticks(feed.next(), feed.next() + 1));
            clock.advance(Duration.ofSeconds(5));
        }
    }

    private void tidy() {
        for (int step = 0; step < 5; step++) {
            store.upkeep("ticks");
        }
    }

    @Test
    void smallFilesAreMergedWithoutChangingAnyRow() {
        open(LakeSettings.Format.DELTA);
        commit(12);

        tidy();

        assertThat(Rows.describe(settings, TICKS).fileCount()).isEqualTo(1);
        assertThat(Rows.read(settings, TICKS)).isEqualTo(ticks(0, 12));
        assertThat(folder.resolve("ticks/_delta_log/00000000000000000013.json"))
                .content()
                .contains("\"dataChange\":false")
                .doesNotContain("\"dataChange\":true");
    }

    @Test
    void replacedAndOrphanedFilesGoOnlyAfterTheSafeAge() throws IOException {
        open(LakeSettings.Format.DELTA);
        commit(12);
        Path partition = folder.resolve("ticks/event_date=2024-03-01");
        Path orphan = Files.writeString(partition.resolve("part-0-orphan.parquet"), "");
        Path unfinished = Files.writeString(partition.resolve("." + UUID.randomUUID() + ".tmp"), "");
        Path notes = Files.writeString(partition.resolve("notes.txt"), "");
        clock.advance(Duration.ofMinutes(90));
        tidy();
        assertThat(orphan).exists();

        clock.advance(Duration.ofMinutes(90));
        tidy();
        assertThat(orphan).doesNotExist();
        assertThat(unfinished).doesNotExist();
        assertThat(Rows.files(partition, ".parquet"))
                .as("replaced 90 minutes ago")
                .hasSize(13);

        clock.advance(Duration.ofMinutes(90));
        tidy();
        assertThat(Rows.files(partition, ".parquet")).hasSize(1);
        assertThat(notes).exists();
        assertThat(Rows.read(settings, TICKS)).isEqualTo(ticks(0, 12));
    }

    @Test
    void theLogIsCutAtACheckpointAndKeepsEveryPosition() throws IOException {
        open(LakeSettings.Format.DELTA);
        new Feed(store, TICKS, 7).write(ticks(100, 101));
        commit(22);
        clock.advance(Duration.ofHours(3));

        tidy();
        store.close();
        open(LakeSettings.Format.DELTA);

        assertThat(Rows.files(folder.resolve("ticks/_delta_log"), ".json").get(0))
                .hasFileName("00000000000000000020.json");
        assertThat(feed.next()).isEqualTo(22);
        assertThat(new Feed(store, TICKS, 7).next()).isEqualTo(1);
        assertThat(Rows.read(settings, TICKS)).hasSize(23);
    }

    @Test
    void aFileThatCannotBeMergedIsReportedOnceAndRowsGoOn() throws IOException {
        open(LakeSettings.Format.DELTA);
        commit(10);
        Path lost = Rows.files(folder, ".snappy.parquet").get(0);
        Files.delete(lost);

        assertThatThrownBy(this::tidy)
                .isInstanceOf(StoreException.class)
                .hasMessageContaining(lost.getFileName().toString());

        feed.rewind();
        commit(1);
        tidy();
        assertThat(Rows.describe(settings, TICKS).fileCount()).isEqualTo(11);
    }

    @Test
    void nothingIsSweptWhenTheLogDisappears() throws IOException {
        open(LakeSettings.Format.DELTA);
        commit(1);
        clock.advance(Duration.ofHours(3));
        Path log = folder.resolve("ticks/_delta_log");
        AtomicLong listings = new AtomicLong();
        objects.hook = call -> {
            if (call.startsWith("before list") && listings.incrementAndGet() == 2) {
                assertThat(log.toFile().renameTo(folder.resolve("moved").toFile()))
                        .isTrue();
            }
        };

        assertThatThrownBy(this::tidy).hasMessageContaining("its log is gone");

        assertThat(Rows.files(folder, ".snappy.parquet")).hasSize(1);
    }

    @Test
    void anIdleTableMakesNoCommitsAndLeavesTheStoreAlone() {
        open(LakeSettings.Format.DELTA);
        commit(1);
        tidy();
        int calls = objects.calls;

        clock.advance(Duration.ofMinutes(10));
        tidy();
        assertThat(objects.calls).isEqualTo(calls);

        clock.advance(Duration.ofDays(3));
        tidy();
        assertThat(Rows.describe(settings, TICKS).version()).isEqualTo(1);
    }

    @Test
    void aMergeGivesWayWhenAnotherWriterRevisesItsFiles() {
        open(LakeSettings.Format.DELTA);
        Feed bars = new Feed(store, Rows.BARS);
        for (long id = 0; id < 26; id++) {
            bars.write(ticks(id, id + 1));
            clock.advance(Duration.ofSeconds(5));
        }
        store.upkeep("bars");
        assertThat(Rows.describe(settings, Rows.BARS).fileCount())
                .as("files while the merge is under way")
                .isEqualTo(26);
        List<Object> revised = Rows.row(0L, Rows.NOON, "revised");
        try (Store other = LakeStore.open(settings, clock)) {
            new Feed(other, Rows.BARS, 1).write(List.of(revised));
        }

        store.upkeep("bars");
        store.upkeep("bars");

        assertThat(Rows.describe(settings, Rows.BARS).fileCount()).isEqualTo(1);
        assertThat(Rows.read(settings, Rows.BARS)).hasSize(26).contains(revised).containsAll(ticks(1, 26));
    }

    @Test
    void aPlainParquetFolderHoldsOnlyCommittedRowsEachOnce() throws IOException {
        open(LakeSettings.Format.PARQUET);
        commit(12);
        try (LakeReader reader = LakeReader.open(settings)) {
            StoredTable before = reader.table("ticks").orElseThrow();
            tidy();
            feed.add(ticks(12, 13));

            List<List<Object>> seenByEarlierReader = new ArrayList<>();
            before.read(RowFilter.ALL, values -> seenByEarlierReader.add(Rows.row(values)));
            assertThat(seenByEarlierReader).isEqualTo(ticks(0, 12));
            assertThat(reader.tables()).containsExactly("ticks");
        }
        assertThat(folder.resolve("ticks").toFile().list()).containsExactly("event_date=2024-03-01");
        assertThat(folder.resolve("ticks/event_date=2024-03-01").toFile().list())
                .hasSize(1);
        assertThat(Rows.readEveryFile(folder, TICKS)).isEqualTo(ticks(0, 12));
    }
}
