package dev.tickweave.lake;

import static dev.tickweave.lake.Rows.BARS;
import static dev.tickweave.lake.Rows.EVERY_TYPE;
import static dev.tickweave.lake.Rows.NOON;
import static dev.tickweave.lake.Rows.TICKS;
import static dev.tickweave.lake.Rows.row;
import static dev.tickweave.lake.Rows.ticks;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tickweave.core.json.Json;
import dev.tickweave.core.store.Shard;
import dev.tickweave.core.store.Store;
import dev.tickweave.core.table.Column;
import dev.tickweave.core.table.ColumnType;
import dev.tickweave.core.table.Table;
import dev.tickweave.core.table.Tables;
import dev.tickweave.core.time.Micros;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LakeStoreTest {
    @TempDir
    Path folder;

    private final ManualClock clock = new ManualClock();
    private WatchedStore objects;
    private LakeSettings settings;
    private Store store;

    @BeforeEach
    void open() {
        objects = new WatchedStore(folder, clock);
        settings = objects.settings(LakeSettings.Format.DELTA);
        store = LakeStore.open(settings, clock);
    }

    @AfterEach
    void close() {
        store.close();
    }

    @Test
    void everyTypeComesBackAsItWasWritten() {
        List<List<Object>> rows = List.of(
                row(
                        Long.MIN_VALUE,
                        NOON + 1,
                        "é😀",
                        new BigDecimal("99999999999999999999.999999999999999999"),
                        -0.5,
                        true,
                        LocalDate.of(1854, 12, 1),
                        "{\"a\":1}",
                        List.of("BTC", "ETH")),
                row(
                        Long.MAX_VALUE,
                        NOON + 2,
                        "",
                        new BigDecimal("-0.000000000000000001"),
                        Double.NaN,
                        false,
                        LocalDate.of(2024, 2, 29),
                        "[]",
                        List.of()),
                row(0L, NOON + 3, null, null, null, null, null, null, null),
                row(
                        1L,
                        NOON + 4,
                        "x",
                        new BigDecimal("-12345678901234567890.5"),
                        1e300,
                        true,
                        null,
                        null,
                        List.of("*")));

        new Feed(store, EVERY_TYPE).write(rows);

        assertThat(Rows.read(settings, EVERY_TYPE)).isEqualTo(rows);
        assertThat(Rows.describe(settings, EVERY_TYPE).declaration()).isEqualTo(EVERY_TYPE);
    }

    @Test
    void rowsSurviveFullPagesDictionariesAndRowGroups() {
        Random random = new Random(7);
        List<List<Object>> rows = new ArrayList<>();
        Feed feed = new Feed(store, EVERY_TYPE);
        for (long id = 0; id < 80_000; id++) {
            rows.add(row(
                    id < 8_000 ? id / 100 : random.nextLong(),
                    NOON + id,
                    id < 40_000 ? null : "S" + id / 1_000,
                    BigDecimal.valueOf(random.nextLong() >> random.nextInt(64), random.nextInt(19)),
                    random.nextInt(9) == 0 ? null : random.nextDouble(),
                    random.nextBoolean(),
                    LocalDate.ofEpochDay(id / 7),
                    new BigInteger(400, random).toString(16),
                    Collections.nCopies(random.nextInt(3), "T" + id % 5)));
            if (rows.size() % 8_000 == 0) {
                feed.add(rows.subList(rows.size() - 8_000, rows.size()));
            }
        }
        assertThat(feed.commit()).isTrue();

        assertThat(Rows.read(settings, EVERY_TYPE).equals(rows)).isTrue();
    }

    @Test
    void theLogHoldsEachColumnsBounds() throws IOException {
        List<List<Object>> rows = LongStream.range(0, 40_000)
                .mapToObj(i -> row(
                        i / 100,
                        NOON + i,
                        "S" + i % 7,
                        BigDecimal.valueOf(i * 7_919 % 40_000 - 5, 2),
                        i % 2 == 0 ? null : -i / 2.0,
                        true,
                        LocalDate.ofEpochDay(i % 3),
                        "{}",
                        null))
                .toList();

        new Feed(store, EVERY_TYPE).write(rows);

        String add = Files.readAllLines(folder.resolve("every_type/_delta_log/00000000000000000001.json"))
                .get(2);
        assertThat(Json.MAPPER.readTree(
                        Json.MAPPER.readTree(add).at("/add/stats").textValue()))
                .isEqualTo(Json.MAPPER.readTree("""
                        {"numRecords": 40000,
                         "minValues": {"id": 0, "at": "2024-03-01T12:00:00.000Z", "symbol": "S0", "price": -0.05,
                                       "score": -19999.5, "day": "1970-01-01"},
                         "maxValues": {"id": 399, "at": "2024-03-01T12:00:00.040Z", "symbol": "S6", "price": 399.94,
                                       "score": -0.5, "day": "1970-01-03"},
                         "nullCount": {"id": 0, "at": 0, "symbol": 0, "price": 0, "score": 20000, "flag": 0, "day": 0,
                                       "detail": 0}}"""));
    }

    @Test
    void aRestartResumesFromThePositionInTheTablePastACheckpoint() {
        Feed feed = new Feed(store, TICKS);
        for (long i = 0; i < 12; i++) {
            feed.write(ticks(i, i + 1));
            clock.advance(Duration.ofSeconds(5));
        }
        feed.add(ticks(12, 13));
        store.close();
        store = LakeStore.open(settings, clock);

        assertThat(folder.resolve("ticks/_delta_log/00000000000000000010.checkpoint.parquet"))
                .exists();
        assertThat(new Feed(store, TICKS).next()).isEqualTo(12);
        assertThat(store.position(new Shard("ticks", "a-new-topic", 0))).isEmpty();
        assertThat(Rows.read(settings, TICKS)).isEqualTo(ticks(0, 12));
    }

    @Test
    void builtInTablesExistBeforeTheirFirstRow() {
        store.position(new Shard("candles", "topic-id", 0));
        store.position(new Shard("sources", "topic-id", 0));

        try (LakeReader reader = LakeReader.open(settings)) {
            assertThat(reader.tables()).containsExactly("candles");
        }
        assertThat(Rows.read(settings, Tables.CANDLES)).isEmpty();
    }

    @Test
    void theReaderCreatesNothing() {
        try (LakeReader reader = LakeReader.open(Rows.onDisk(folder.resolve("absent")))) {
            assertThat(reader.tables()).isEmpty();
            assertThat(reader.table("candles")).isEmpty();
            assertThat(reader.table("../candles")).isEmpty();
        }
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void filtersSkipFilesButNoMatchingRow() {
        Feed feed = new Feed(store, TICKS);
        feed.write(List.of(row(1L, NOON + 999, "BTCUSDT"), row(2L, NOON + 1_999, "ETHUSDT")));
        feed.write(List.of(row(3L, NOON + Micros.DAY, "\uFFFD"), row(4L, NOON + Micros.DAY, "😀")));

        assertThat(Rows.read(settings, TICKS, new RowFilter(null, NOON + 1_999, NOON + Micros.DAY)))
                .containsExactly(row(2L, NOON + 1_999, "ETHUSDT"));
        assertThat(objects.dataFilesRead).hasSize(1);
        assertThat(Rows.read(settings, TICKS, new RowFilter("😀", null, null)))
                .containsExactly(row(4L, NOON + Micros.DAY, "😀"));
    }

    @Test
    void aBatchThatSpansManyDatesMakesOneFileForEach() {
        List<List<Object>> rows = LongStream.range(0, 60)
                .mapToObj(id -> row(id, NOON + id % 20 * Micros.DAY, "BTCUSDT"))
                .toList();

        new Feed(store, TICKS).write(rows);

        assertThat(Rows.describe(settings, TICKS).fileCount()).isEqualTo(20);
        assertThat(folder.resolve("ticks/event_date=2024-03-20")).isNotEmptyDirectory();
        assertThat(Rows.read(settings, TICKS)).containsExactlyInAnyOrderElementsOf(rows);
    }

    @Test
    void aRowThatCannotBeStoredIsRefusedAndTheRestGoOn() {
        Table priced = Rows.table("priced", List.of(new Column("price", ColumnType.DECIMAL)), Table.Trait.PARTITIONED);
        Feed feed = new Feed(store, priced);
        List<Object> sound = row(2L, NOON, "A", BigDecimal.ONE);

        feed.write(List.of(row(1L, null, "A", BigDecimal.ONE), sound, row(3L, NOON, "A", new BigDecimal("1e20"))));

        assertThat(feed.refused).containsOnlyKeys(0, 2);
        assertThat(feed.refused.get(2)).contains("price", "decimal(38, 18)");
        assertThat(Rows.read(settings, priced)).containsExactly(sound);
    }

    @Test
    void aRevisionReplacesItsRowAndRewritesOnlyItsFile() {
        Feed feed = new Feed(store, BARS);
        feed.write(List.of(row(1L, NOON, "first"), row(3L, NOON, "first")));
        feed.write(List.of(row(4L, NOON, "first"), row(4L, NOON, "second")));
        assertThat(objects.dataFilesRead).as("files read by appends").isEmpty();

        feed.write(List.of(row(1L, NOON, "second"), row(2L, NOON, "first")));

        assertThat(objects.dataFilesRead).hasSize(1);
        assertThat(Rows.read(settings, BARS))
                .containsExactlyInAnyOrder(
                        row(1L, NOON, "second"),
                        row(2L, NOON, "first"),
                        row(3L, NOON, "first"),
                        row(4L, NOON, "second"));
    }

    @Test
    void aRevisionFindsItsRowByEveryKindOfKey() {
        Table keyed = new Table(
                "keyed",
                EVERY_TYPE.columns(),
                List.of("at", "symbol", "price", "score", "flag", "day"),
                "at",
                Set.of(Table.Trait.LAKE, Table.Trait.REVISED));
        Function<Long, List<Object>> version =
                id -> row(id, NOON + 999, null, new BigDecimal("1.5"), 0.1, true, LocalDate.EPOCH, null, null);
        Feed feed = new Feed(store, keyed);

        feed.write(List.of(version.apply(1L)));
        feed.write(List.of(version.apply(2L)));

        assertThat(Rows.read(settings, keyed)).containsExactly(version.apply(2L));
    }
}
