package dev.tickweave.rules.rollups;

import static dev.tickweave.rules.rollups.RollupRig.NOON;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tickweave.core.json.Json;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.table.Tables;
import dev.tickweave.core.time.Micros;
import dev.tickweave.rules.rollups.declaration.Declarations;
import dev.tickweave.rules.task.Journal;
import dev.tickweave.testkit.Checkout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What clean tables and rollups hold, and what that costs. */
class RollupRowsTest {
    private static final String READINGS = """
            streams:
              readings:
                time: at
                fields:
                  at: timestamp
                  site: {type: text, key: siteName}
                  level: {type: integer, min: -1000, max: 1000}
                  heat: number
                  lit: boolean
            rollups:
              by_site:
                from: readings
                group_by: site
                window: 5m
                every: 2m
                lateness: 3m
                columns:
                  n: {count: records}
                  levels: {count: level}
                  total: {sum: level}
                  low: {min: level}
                  high: {max: level}
                  place: {rank: total}
                  mean: {average: heat}
                  spread: {stddev: heat}
                  odd: {count: records, where: {lit: true, level: {outside: [-5, 5]}}}
                  share: {ratio: [odd, levels]}
                  blend: {weighted_sum: {n: 0.5, total: -2}}
            """;

    private record Reading(long micros, String site, Integer level) {}

    private Declarations declared;

    @BeforeEach
    void declare(@TempDir Path folder) throws IOException {
        declared =
                Declarations.read(Files.writeString(folder.resolve("streams.yaml"), READINGS), new Settings(Map.of()));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            [1]                               | not_json the record is not a JSON object
            {'level':1}                       | missing_field at is missing
            {'at':'soon'}                     | bad_time at "soon" is not a time
            {'at':'2030-01-01'}               | in_the_future at 2030-01-01T00:00:00Z is in the future
            {'at':1700000000,'level':1.5}     | bad_value level "1.5" is not a whole number
            {'at':1700000000,'level':1001}    | out_of_range level 1001 is above the maximum of 1000
            {'at':1700000000,'level':'-1001'} | out_of_range level -1001 is below the minimum of -1000
            {'at':1700000000,'heat':'NaN'}    | bad_value heat "NaN" is not a number
            {'at':1700000000,'heat':1e999999} | out_of_range heat 1E+999999 is out of range
            {'at':1700000000,'lit':'maybe'}   | bad_value lit "maybe" is not true or false
            {'at':1700000000,'siteName':[]}   | bad_value siteName holds a list or an object, not a single value
            """)
    void invalidRecordIsADeadLetterAndNothingElse(String record, String letter) {
        RollupRig rig = new RollupRig(declared).send("readings", 0, record).flush(true);

        assertThat(rig.rows.of(Tables.DEAD_LETTERS, "code reason")).containsExactly(letter);
        assertThat(rig.table("readings", "at")).isEmpty();
        assertThat(rig.closedRows).isZero();
    }

    @Test
    void nullsAndEmptyTextBehaveAsInSql() {
        RollupRig rig = new RollupRig(declared);
        Stream.of(
                        "'siteName':'a','level':10,'heat':1000000001,'lit':true",
                        "'siteName':'a','level':5,'heat':1000000003,'lit':true",
                        "'siteName':'a','level':-9,'heat':'1000000005'",
                        "'siteName':'','level':6,'heat':0.1",
                        "'siteName':'null','level':0",
                        "'siteName':null")
                .forEach(fields -> rig.send("readings", 0, "{'at':'2025-03-01T12:01:00Z'," + fields + "}"));

        assertThat(rig.flush(true)
                        .table(
                                "by_site",
                                "window_start site n levels total low high place mean spread odd share blend"))
                .filteredOn(row -> row.startsWith(NOON + " "))
                .map(row -> row.substring(row.indexOf(' ') + 1))
                .containsExactlyInAnyOrder(
                        "a 3 3 6 -9 10 1 1.000000003E9 2.0 1 0.3333333333333333 -10.5",
                        " 1 1 6 6 6 1 0.1 null 0 0.0 -11.5",
                        "null 1 1 0 0 0 3 null null 0 0.0 0.5",
                        "null 1 0 null null null 4 null null 0 null null");
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5, 6, 7, 8})
    void disorderStallsFlushesAndRestartsGiveTheBatchResult(long seed) {
        Random random = new Random(seed);
        RollupRig rig = new RollupRig(declared);
        List<Reading> readings = new ArrayList<>();
        long clock = NOON;
        for (int i = 0; i < 600; i++) {
            clock += random.nextInt(random.nextInt(40) == 0 ? 1_800 : 20) * Micros.SECOND;
            Reading reading = new Reading(
                    clock - random.nextInt(150) * Micros.SECOND,
                    random.nextInt(6) == 0 ? null : "s" + random.nextInt(4),
                    random.nextInt(5) == 0 ? null : random.nextInt(9) - 4);
            readings.add(reading);
            String json = Json.toText(Json.object()
                    .put("at", reading.micros())
                    .put("siteName", reading.site())
                    .put("level", reading.level()));
            rig.send("readings", random.nextInt(MemoryInputLog.PARTITIONS), json);
            switch (random.nextInt(30)) {
                case 0 -> rig.commit().restart();
                case 1 -> rig.flush(random.nextBoolean());
                case 2, 3 -> rig.stall("readings", random.nextInt(MemoryInputLog.PARTITIONS), random.nextInt(3) == 0);
                case 4, 5, 6 -> rig.after(12);
                default -> {}
            }
        }
        assertThat(rig.closedRows).isPositive();
        IntStream.range(0, MemoryInputLog.PARTITIONS).forEach(partition -> rig.stall("readings", partition, false));

        assertThat(rig.flush(true).rows.of(Tables.DEAD_LETTERS)).isEmpty();
        assertThat(rig.table("by_site", "window_start site n total place"))
                .containsExactlyInAnyOrderElementsOf(batch(readings));
    }

    @Test
    void dayLongWindowSlidingHourlyCostsAWriteForEachChangedPaneNotForEachRecordOrWindow() {
        RollupRig rig = new RollupRig(RollupRig.example("trending"));
        for (int i = 0; i < 1_000; i++) {
            rig.send("events_views", 0, "{'user_id':1,'movie_id':" + i % 10 + ",'timestamp':" + (NOON + i) + "}");
        }

        assertThat(rig.commit().stateWrites)
                .as("ten films and one position, in each of two rollups")
                .isEqualTo(22);
        assertThat(rig.flush(true).table("trending_now_24h", "views clicks trending_score rank"))
                .hasSize(240)
                .containsOnly("100 0 100 1");
    }

    @Test
    void flushThatTakesSeveralCommitsSurvivesARestartAndIsAcknowledgedLast() {
        RollupRig rig = new RollupRig(RollupRig.example("trending"));
        for (int film = 0; film < 7_000; film++) {
            rig.send("events_clicks", 0, "{'user_id':1,'movie_id':" + film + ",'timestamp':" + NOON + "}");
        }

        assertThat(rig.flush(true).acknowledgements).hasSize(RollupTask.COUNT - 1);
        assertThat(rig.restart().commit().acknowledgements).hasSize(RollupTask.COUNT);
        assertThat(rig.closedRows).isEqualTo(7_000 * 25);
    }

    @Test
    void recordPastALimitStaysInTheCleanTableAndSaysWhichLimit() {
        RollupRig rig = new RollupRig(declared, new Panes.Limits(2, 3));
        Stream.of("0 a", "0 b", "0 c", "0 a", "1 a", "1 b", "1 " + "x".repeat(1_000))
                .forEach(line -> rig.send(
                                "readings",
                                0,
                                "{'at':'2025-03-01T12:0" + line.charAt(0) + ":00Z','siteName':'" + line.substring(2)
                                        + "'}")
                        .commit());

        assertThat(rig.table("readings", "site")).hasSize(7);
        assertThat(rig.rows.of(Tables.DEAD_LETTERS, "offset reason"))
                .containsExactly(
                        "2 left out of by_site: its pane already has the limit of 2 groups",
                        "5 left out of by_site: the open panes already have the limit of 3 groups in all",
                        "6 left out of by_site: its group_by values are longer than the limit of 1000 bytes");
    }

    @Test
    void articleSentAgainCountsOnceEvenAfterARestart() throws IOException {
        RollupRig rig = new RollupRig(RollupRig.example("market-buzz"));
        for (String article : Files.readAllLines(Checkout.root().resolve("examples/market-buzz/headlines.jsonl"))) {
            rig.send("news_topic", 0, article).commit().restart();
        }

        assertThat(rig.flush(true).table("market_buzz", "source headline_count avg_sentiment"))
                .containsExactlyInAnyOrder("Example Wire 2 -0.1", "Sample Times 1 0.2", "Example Wire 1 0.4");
        assertThat(rig.table("news_topic", "news_id")).hasSize(4);
    }

    @Test
    void oldestIdIsForgottenFirst() {
        NavigableMap<String, byte[]> store = new TreeMap<>();
        Supplier<RecentIds> restored = () -> new RecentIds(
                2, new Journal(new TreeMap<>(store), (key, value) -> store.compute(key, (unused, old) -> value)));
        List<String> ids = List.of("a", "b", "a", "c", "b", "a");

        assertThat(IntStream.range(0, ids.size())
                        .mapToObj(offset -> restored.get().add(ids.get(offset), offset)))
                .containsExactly(true, true, false, true, false, true);
        assertThat(store).hasSize(2);
    }

    /** Every window by brute force. */
    private static List<String> batch(List<Reading> readings) {
        List<String> rows = new ArrayList<>();
        long last = readings.stream().mapToLong(Reading::micros).max().orElseThrow();
        for (long start = NOON - Micros.HOUR; start <= last; start += 2 * Micros.MINUTE) {
            Map<String, Long> counts = new HashMap<>();
            Map<String, Integer> totals = new HashMap<>();
            for (Reading reading : readings) {
                if (reading.micros() >= start && reading.micros() < start + 5 * Micros.MINUTE) {
                    counts.merge(reading.site(), 1L, Long::sum);
                    if (reading.level() != null) {
                        totals.merge(reading.site(), reading.level(), Integer::sum);
                    }
                }
            }
            for (Map.Entry<String, Long> site : counts.entrySet()) {
                Integer total = totals.get(site.getKey());
                long ahead = totals.values().stream()
                        .filter(other -> total == null || other > total)
                        .count();
                rows.add(start + " " + site.getKey() + " " + site.getValue() + " " + total + " " + (ahead + 1));
            }
        }
        return rows;
    }
}
