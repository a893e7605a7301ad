package dev.tickweave.sparkcheck;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.store.Advance;
import dev.tickweave.core.store.Delivery;
import dev.tickweave.core.store.Shard;
import dev.tickweave.core.store.Store;
import dev.tickweave.core.table.Column;
import dev.tickweave.core.table.ColumnType;
import dev.tickweave.core.table.RowBatch;
import dev.tickweave.core.table.RowBatchBuilder;
import dev.tickweave.core.table.Table;
import dev.tickweave.core.time.Micros;
import dev.tickweave.lake.LakeReader;
import dev.tickweave.lake.LakeSettings;
import dev.tickweave.lake.LakeStore;
import dev.tickweave.lake.RowFilter;
import dev.tickweave.testkit.TestBucket;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(value = 10, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class SparkReadsTheLakeIT {
    private static final long NOON = Micros.of(Instant.parse("2024-03-01T12:00:00Z"));
    private static final int COMMITS = 14;
    private static final int ROWS_PER_COMMIT = 50;
    private static final Table TABLE = new Table(
            "every_type",
            List.of(
                    new Column("id", ColumnType.LONG),
                    new Column("at", ColumnType.TIMESTAMP),
                    new Column("symbol", ColumnType.TEXT),
                    new Column("price", ColumnType.DECIMAL),
                    new Column("score", ColumnType.DOUBLE),
                    new Column("flag", ColumnType.BOOLEAN),
                    new Column("day", ColumnType.DATE),
                    new Column("detail", ColumnType.JSON),
                    new Column("tags", ColumnType.TEXT_LIST)),
            List.of("id"),
            "at",
            Set.of(Table.Trait.LAKE, Table.Trait.PARTITIONED, Table.Trait.REVISED));
    private static final Shard SHARD = new Shard(TABLE.name(), "topic-id", 0);

    @TempDir
    static Path scratch;

    private static Spark spark;

    /** What the table should hold, by id. */
    private final Map<Long, Object[]> expected = new TreeMap<>();

    @BeforeAll
    static void start() throws IOException {
        spark = Spark.shared();
    }

    @Test
    void sparkReadsEveryTypeAndWeGoOnAfterItsOptimize() throws IOException {
        LakeSettings lake = LakeSettings.from(new Settings(Map.of()), scratch.resolve("disk"));
        String table = Spark.table(scratch.resolve("disk/every_type"));
        try (Store store = LakeStore.open(lake, Clock.systemUTC())) {
            fill(store);
            assertThat(spark.rows(TABLE, table)).containsExactlyInAnyOrderElementsOf(expectedRows());
            assertEachBoundFindsItsRow(table);

            // As a tenth version, its commit also makes Spark write the checkpoint that we then read.
            while (version(lake) % 10 != 9) {
                write(store, List.<Object[]>of(row(expected.size(), "filler")));
            }
            spark.sql("OPTIMIZE " + table);
            assertThat(version(lake) % 10).isZero();
            assertThat(read(lake)).containsExactlyInAnyOrderElementsOf(expectedRows());

            write(store, List.of(row(3, "revised"), row(expected.size(), "appended")));
        }
        assertThat(read(lake)).containsExactlyInAnyOrderElementsOf(expectedRows());
        assertThat(spark.rows(TABLE, table)).containsExactlyInAnyOrderElementsOf(expectedRows());
    }

    @Test
    void sparkReadsATableAsCopiedFromS3() throws IOException {
        Path copy = scratch.resolve("copy");
        try (TestBucket bucket = TestBucket.start();
                Store store = LakeStore.open(LakeSettings.from(new Settings(bucket.env("lake"))), Clock.systemUTC())) {
            fill(store);
            store.upkeep(TABLE.name());
            Path stored = bucket.objects().resolve("lake/every_type");
            try (Stream<Path> files = Files.walk(stored)) {
                for (Path file : files.toList()) {
                    Files.copy(file, copy.resolve(stored.relativize(file)));
                }
            }
        }

        assertThat(spark.rows(TABLE, Spark.table(copy))).containsExactlyInAnyOrderElementsOf(expectedRows());
        assertThat(spark.sql(
                        "SELECT id FROM " + Spark.table(copy) + " WHERE at = timestamp'2024-03-01 12:00:00.603193'"))
                .containsExactly("599");
    }

    /** Each filter matches a row at the edge of its file's statistics, which a wrong bound would hide. */
    private static void assertEachBoundFindsItsRow(String table) throws IOException {
        Map<String, Long> ids = Map.of(
                "at = timestamp'2024-03-01 12:00:00.049343'", 49L,
                "id = 100", 100L,
                "symbol = '😀 149'", 149L,
                "price = -150.000000000000000001", 150L,
                "price = 99999999999999999999.999999999999999999", 200L,
                "score = 31.125", 249L,
                "day = date'1860-10-27' AND event_date = date'2024-03-01'", 300L,
                "at < timestamp'1900-01-01'", 699L);
        String query = ids.keySet().stream()
                .map(filter -> "SELECT string(id) FROM " + table + " WHERE " + filter)
                .collect(Collectors.joining(" UNION ALL "));

        assertThat(spark.sql(query)).map(Long::valueOf).containsExactlyInAnyOrderElementsOf(ids.values());
    }

    private void fill(Store store) {
        for (int commit = 0; commit < COMMITS; commit++) {
            write(
                    store,
                    LongStream.range(expected.size(), expected.size() + ROWS_PER_COMMIT)
                            .mapToObj(id -> row(id, "first"))
                            .toList());
        }
        write(store, List.<Object[]>of(row(7, "revised")));
    }

    private static Object[] row(long id, String note) {
        long at = id == 699
                ? Micros.startOf(LocalDate.of(1854, 12, 1))
                : NOON + id * 1_007 + (id >= 600 ? Micros.DAY : 0);
        if (id % 50 == 25) {
            return new Object[] {id, at, null, null, null, null, null, null, null};
        }
        BigDecimal price = switch ((int) id) {
            case 150 -> new BigDecimal("-150.000000000000000001");
            case 200 -> new BigDecimal("99999999999999999999.999999999999999999");
            default -> BigDecimal.valueOf(id, 8);
        };
        return new Object[] {
            id,
            at,
            (id == 149 ? "😀 " : "\uFFFD ") + id,
            price,
            id / 8.0,
            id % 2 == 0,
            LocalDate.of(1860, 1, 1).plusDays(id),
            "{\"note\":\"" + note + "\"}",
            List.of("BTC", "ETH").subList(0, (int) (id % 3))
        };
    }

    private void write(Store store, List<Object[]> rows) {
        RowBatchBuilder batch = new RowBatchBuilder(TABLE);
        for (Object[] row : rows) {
            batch.add(row);
            expected.put((Long) row[0], row);
        }
        OptionalLong position = store.position(SHARD);
        long offset = position.orElse(0);
        assertThat(position.isEmpty())
                .as("the position is unknown only at first")
                .isEqualTo(expected.size() == rows.size());
        store.add(new Delivery(RowBatch.decode(batch.toBytes()), SHARD, offset, (row, reason) -> {
            throw new AssertionError(reason);
        }));
        assertThat(store.commit(TABLE.name(), List.of(new Advance(SHARD, position, offset + 1))))
                .isTrue();
    }

    private List<List<Object>> expectedRows() {
        return expected.values().stream()
                .map(row -> Values.comparable(TABLE, row))
                .toList();
    }

    private static long version(LakeSettings lake) {
        try (LakeReader reader = LakeReader.open(lake)) {
            return reader.table(TABLE.name()).orElseThrow().version();
        }
    }

    private static List<List<Object>> read(LakeSettings lake) {
        List<List<Object>> rows = new ArrayList<>();
        try (LakeReader reader = LakeReader.open(lake)) {
            reader.table(TABLE.name())
                    .orElseThrow()
                    .read(RowFilter.ALL, row -> rows.add(Values.comparable(TABLE, row)));
        }
        return rows;
    }
}
