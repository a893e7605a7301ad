package dev.tickweave.cli.streams;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tickweave.core.json.Fields;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.recordings.ReadOptions;
import dev.tickweave.recordings.TopicRecord;
import dev.tickweave.recordings.UnreadableFileException;
import dev.tickweave.rules.rollups.declaration.Declarations;
import dev.tickweave.testkit.Checkout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Reading {@code TOPIC=FILE}, and the order that its records are sent in. */
class DeclaredFilesTest {
    private static final Declarations FLIGHTS = example("flights");
    private static final Declarations TRENDING = example("trending");

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "user_id,movie_id,rating,timestamp\n1,31,2.5,1260759144\n",
                "Ratings so far\r\n\r\ntimestamp;Movie ID;userId;rating;note\r\n1260759144;31;1;2,5;fine\r\n",
                "{\"user_id\":1,\"movie_id\":31,\"rating\":2.5,\"timestamp\":1260759144}\n\n",
                "[\n  {\"user_id\": 1, \"movie_id\": 31,\n   \"rating\": 2.5, \"timestamp\": 1260759144}\n]"
            })
    void everySpellingGivesTheSameRecord(String content) throws IOException {
        Path file = Files.writeString(folder.resolve("a=b"), "\uFEFF" + content, UTF_16LE);

        assertThat(read(TRENDING, "events_ratings=" + file))
                .containsExactly("{\"user_id\":1,\"movie_id\":31,\"rating\":2.5,\"timestamp\":1260759144}");
    }

    @Test
    void textStaysTextWhileAMissingNumberIsNull() throws IOException {
        assertThat(
                        flights(
                                "icao24,origin_country,altitude,on_ground,timestamp\n001e10,NA,NaN,FALSE,2025-03-01 12:00:05\n"))
                .singleElement()
                .asString()
                .startsWith(
                        "{\"icao24\":\"001e10\",\"origin_country\":\"NA\",\"on_ground\":false,\"timestamp\":\"2025-03-01");
        assertThat(flights("{\"icao24\":\"NaN\",\"altitude\":NaN}"))
                .containsExactly("{\"icao24\":\"NaN\",\"altitude\":null}");
    }

    @Test
    void damagedRecordIsPassedOnToBecomeADeadLetter() throws IOException {
        assertThat(flights("oops\n{\"icao24\":\"a\"}\n{\"icao24\":"))
                .containsExactly("oops", "{\"icao24\":\"a\"}", "{\"icao24\":");
        assertThat(flights("icao24,origin_country,altitude,on_ground,timestamp\na1,Chile,high,maybe,soon\n"))
                .containsExactly(
                        "{\"icao24\":\"a1\",\"origin_country\":\"Chile\",\"altitude\":\"high\",\"on_ground\":\"maybe\","
                                + "\"timestamp\":\"soon\"}");
    }

    @Test
    void fileOfSomethingElseIsRefusedWithTheCause() {
        assertThatThrownBy(() -> flights("icao24,origin_country,timestamp\na,Chile,1700000000\n"))
                .isInstanceOf(UnreadableFileException.class)
                .hasMessageContainingAll("line 1", "has no on_ground column");
        assertThatThrownBy(() -> flights("{\"time\":1,\"states\":[]}"))
                .hasMessageContaining("no record has any field of flights");
    }

    @Test
    void topicMustBeDeclared() {
        assertThatThrownBy(() -> read(TRENDING, "events_view=x.csv"))
                .hasMessageContaining("Did you mean \"events_views\"?");
        assertThatThrownBy(() -> read(Declarations.NONE, "flights=x.csv")).hasMessageContaining("--streams");
    }

    @ParameterizedTest
    @ValueSource(ints = {1_000, 1 << 20})
    void topicsComeOutInOneTimeOrderWithTiesAsTheyCameWhetherOrNotTheySpill(int runBytes) {
        Random random = new Random(7);
        List<TopicRecord> given = IntStream.range(0, 500)
                .mapToObj(i -> TopicRecord.declared(
                        TRENDING.topics().get(i % 3),
                        i % 2 == 0 ? null : "key" + i,
                        Json.toBytes(
                                Json.object().put("user_id", i).put("timestamp", 1_700_000_000 + random.nextInt(50)))))
                .toList();
        List<TopicRecord> sent = new ArrayList<>();

        try (TimeOrder order = new TimeOrder(TRENDING, sent::add, runBytes)) {
            given.forEach(order);
            order.finish();
        }

        assertThat(sent)
                .map(DeclaredFilesTest::show)
                .isEqualTo(given.stream()
                        .sorted(Comparator.comparingLong(
                                record -> Fields.of(record.value()).whole("timestamp")))
                        .map(DeclaredFilesTest::show)
                        .toList());
    }

    private static String show(TopicRecord record) {
        return record.topic() + Arrays.toString(record.key()) + new String(record.value(), UTF_8);
    }

    private List<String> flights(String content) throws IOException {
        return read(FLIGHTS, "flights=" + Files.writeString(folder.resolve("flights"), content));
    }

    private static List<String> read(Declarations declared, String argument) {
        List<String> records = new ArrayList<>();
        FileArgument.of(Path.of(argument))
                .open(ReadOptions.NONE, declared)
                .read(record -> records.add(new String(record.value(), UTF_8)));
        return records;
    }

    private static Declarations example(String name) {
        return Declarations.read(Checkout.root().resolve("examples/" + name + "/streams.yaml"), new Settings(Map.of()));
    }
}
