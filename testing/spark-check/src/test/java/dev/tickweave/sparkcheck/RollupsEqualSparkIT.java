package dev.tickweave.sparkcheck;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.time.Micros;
import dev.tickweave.sparkcheck.Enrichment.Event;
import dev.tickweave.testkit.Checkout;
import dev.tickweave.testkit.Samples;
import dev.tickweave.testkit.ServiceProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The examples' rollups on real data, through two enrichers and two kills, against Spark SQL in batch. */
class RollupsEqualSparkIT {
    private static final List<String> TOPICS = List.of("flights", "events_views", "events_clicks", "events_ratings");

    @TempDir
    static Path folder;

    private static Spark spark;
    private static Enrichment pipeline;

    @BeforeAll
    static void run() throws IOException {
        List<Event> flights = flights();
        List<Event> films = films();
        spark = Spark.shared();
        pipeline = new Enrichment(bothExamples(), TOPICS);

        Map<String, String> named = Map.of(
                "TICKWEAVE_INSTANCE_ID",
                "first",
                "TICKWEAVE_STATE_DIR",
                folder.resolve("state").toString());
        try (ServiceProcess first = pipeline.startEnricher(named);
                ServiceProcess second = pipeline.startEnricher(Map.of())) {
            view("flights", "origin_country STRING, altitude DOUBLE, velocity DOUBLE, on_ground BOOLEAN", flights);
            view("films", "topic STRING, movie_id LONG", films);
            first.awaitReady();
            second.awaitReady();
            pipeline.awaitEnrichers(2);

            // Each kill leaves some partitions unread while the other enricher races years ahead in the rest.
            int half = films.size() / 2;
            pipeline.send(Stream.concat(flights.stream(), films.stream().limit(half)));
            pipeline.awaitCommitted(half / 4);
            first.restart();
            pipeline.send(films.stream().skip(half));
            first.awaitReady();
            pipeline.awaitCommitted(half);
            second.kill();
            pipeline.finish(first);
        }
    }

    @AfterAll
    static void stop() {
        if (pipeline != null) {
            pipeline.close();
        }
    }

    @Test
    void nothingIsLateLostOrDoubled() {
        assertThat(rows("dead_letters")).isEmpty();
        assertThat(rows("flights")).hasSize(5_485);
        assertThat(rows("events_ratings"))
                .hasSize(Samples.lines("movielens/ratings.csv").size() - 1);
    }

    @Test
    void countryStatsEqualSparks() throws IOException {
        assertFlights("country_stats", "'1 minute'", """
                count(*), avg(altitude), avg(velocity), count_if(on_ground), count_if(NOT on_ground)""");
    }

    @Test
    void countryAnomaliesAndTheirAlertsEqualSparks() throws IOException {
        Map<String, JsonNode> expected = assertFlights("country_anomalies", "'5 minutes', '1 minute'", """
                count(*), count_if(altitude NOT BETWEEN -100 AND 12000), count_if(velocity NOT BETWEEN 0 AND 1000),
                count_if(altitude NOT BETWEEN -100 AND 12000 OR velocity NOT BETWEEN 0 AND 1000) / count(*),
                max(altitude), min(altitude), max(velocity), avg(altitude), avg(velocity),
                stddev_samp(altitude), stddev_samp(velocity)""");

        expected.values().removeIf(figures -> figures.get(3).asDouble() <= 0.1);
        assertThat(rows("alerts"))
                .isNotEmpty()
                .map(alert -> ((Long) alert[4] - 5 * Micros.MINUTE) + " " + alert[4] + " " + alert[0])
                .containsExactlyInAnyOrderElementsOf(expected.keySet());
    }

    /** There are two million rows, so each side adds up their checksums, by the 1,000 days that they start in. */
    @ParameterizedTest
    @CsvSource({"trending_now_1h, 1", "trending_now_24h, 24"})
    void trendingFilmsEqualSparks(String table, int hours) throws IOException {
        List<String> expected = spark.sql("""
                SELECT concat_ws(' ', s DIV 86400000000000, count(*),
                  sum(crc32(concat_ws(' ', s, e, movie_id, views, clicks, score, place))))
                FROM (SELECT *, views + 2 * clicks score, rank() OVER (PARTITION BY s ORDER BY views + 2 * clicks DESC) place
                  FROM (SELECT unix_micros(window.start) s, unix_micros(window.end) e, movie_id,
                      count_if(topic = 'events_views') views, count_if(topic = 'events_clicks') clicks
                    FROM films WHERE topic != 'events_ratings'
                    GROUP BY window(timestamp_seconds(timestamp), '%d hours', '1 hour'), movie_id))
                GROUP BY s DIV 86400000000000""".formatted(hours));

        Map<Long, long[]> sums = new HashMap<>();
        pipeline.forEachRow(table, row -> {
            CRC32 checksum = new CRC32();
            checksum.update(Arrays.stream(row)
                    .map(String::valueOf)
                    .collect(Collectors.joining(" "))
                    .getBytes(UTF_8));
            long[] sum = sums.computeIfAbsent((Long) row[0] / (1_000 * Micros.DAY), unused -> new long[2]);
            sum[0]++;
            sum[1] += checksum.getValue();
        });
        assertThat(sums.entrySet())
                .isNotEmpty()
                .map(sum -> sum.getKey() + " " + sum.getValue()[0] + " " + sum.getValue()[1])
                .containsExactlyInAnyOrderElementsOf(expected);
    }

    /** Returns Spark's figures by window and country. Spark's sums are rounded as they go, so the last digits may differ. */
    private static Map<String, JsonNode> assertFlights(String table, String window, String figures) throws IOException {
        Map<String, JsonNode> expected = new HashMap<>();
        for (String line : spark.sql("""
                SELECT to_json(struct(concat_ws(' ', unix_micros(window.start), unix_micros(window.end), origin_country) k, array(%s) v))
                FROM flights GROUP BY window(timestamp_seconds(timestamp), %s), origin_country""".formatted(figures, window))) {
            JsonNode row = Json.MAPPER.readTree(line);
            expected.put(row.get("k").asText(), row.get("v"));
        }
        List<Object[]> rows = rows(table);
        assertThat(rows)
                .isNotEmpty()
                .map(RollupsEqualSparkIT::key)
                .containsExactlyInAnyOrderElementsOf(expected.keySet());
        for (Object[] row : rows) {
            JsonNode wanted = expected.get(key(row));
            assertThat(row).hasSize(3 + wanted.size());
            for (int i = 0; i < wanted.size(); i++) {
                Double ours = row[3 + i] instanceof Number number ? number.doubleValue() : null;
                if (wanted.get(i).isNull()) {
                    assertThat(ours).as(key(row)).isNull();
                } else {
                    assertThat(ours).as(key(row)).isCloseTo(wanted.get(i).asDouble(), within(1e-8));
                }
            }
        }
        return expected;
    }

    private static String key(Object[] row) {
        return row[0] + " " + row[1] + " " + row[2];
    }

    private static List<Object[]> rows(String table) {
        List<Object[]> rows = new ArrayList<>();
        pipeline.forEachRow(table, rows::add);
        return rows;
    }

    private static void view(String name, String columns, List<Event> events) throws IOException {
        Path file = Enrichment.write(folder.resolve(name + ".json"), events.stream());
        spark.sql("CREATE TEMPORARY VIEW %s (%s, timestamp LONG) USING json OPTIONS (path '%s')"
                .formatted(name, columns, file));
    }

    /** The two files' streams, then their rollups, so that one pair of enrichers runs both. */
    private static Path bothExamples() throws IOException {
        String[] flights = Files.readString(Checkout.root().resolve("examples/flights/streams.yaml"))
                .split("rollups:\n", 2);
        String trending = Files.readString(Checkout.root().resolve("examples/trending/streams.yaml"));
        return Files.writeString(
                folder.resolve("streams.yaml"), flights[0] + trending.replace("streams:\n", "") + flights[1]);
    }

    private static List<Event> flights() throws IOException {
        JsonNode reply = Json.MAPPER.readTree(
                Samples.path("opensky/states_all_20211017.json").toFile());
        return inTimeOrder(reply.get("states").valueStream().map(state -> {
            ObjectNode json = Json.object()
                    .put("velocity", state.get(9).isNull() ? null : state.get(9).asDouble() * 3.6);
            Map.of("icao24", 0, "origin_country", 2, "timestamp", 4, "altitude", 7, "on_ground", 8)
                    .forEach((field, index) -> json.set(field, state.get(index)));
            return new Event("flights", state.get(4).asLong(), json);
        }));
    }

    /** A rating of 1.5 or more is also a view, and one of under 1.5 or over 4 a click: some films have only one kind. */
    private static List<Event> films() {
        List<Event> events = new ArrayList<>();
        Samples.lines("movielens/ratings.csv").stream()
                .skip(1)
                .map(line -> line.split(",", -1))
                .forEach(cells -> {
                    double rating = Double.parseDouble(cells[2]);
                    long second = Long.parseLong(cells[3]);
                    ObjectNode json = Json.object()
                            .put("user_id", Long.parseLong(cells[0]))
                            .put("movie_id", Long.parseLong(cells[1]))
                            .put("timestamp", second);
                    events.add(
                            new Event("events_ratings", second, json.deepCopy().put("rating", rating)));
                    if (rating >= 1.5) {
                        events.add(new Event("events_views", second, json));
                    }
                    if (rating < 1.5 || rating > 4) {
                        events.add(new Event("events_clicks", second, json));
                    }
                });
        return inTimeOrder(events.stream());
    }

    private static List<Event> inTimeOrder(Stream<Event> events) {
        return events.sorted(Comparator.comparingLong(Event::epochSecond)).toList();
    }
}
