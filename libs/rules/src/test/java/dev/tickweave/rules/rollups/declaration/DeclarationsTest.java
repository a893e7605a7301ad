package dev.tickweave.rules.rollups.declaration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tickweave.core.settings.SettingException;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.table.Column;
import dev.tickweave.testkit.Checkout;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Reading a file of declared streams. */
class DeclarationsTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            rollups:              | rolups:                | line 12: "rolups" is not a key of the file. Did you mean "rollups"?
            altitude: number      | altitude: numbr        | line 7: "numbr" is not a type. Did you mean "number"?
            time: timestamp       | time: timestmp         | line 3: "timestmp" is not a field of flights. Did you mean "timestamp"?
            time: timestamp       | time: icao24           | line 3: the time field icao24 must have the type timestamp
            from: flights         | from: flight           | line 14: "flight" is not a declared stream. Did you mean "flights"?
            lateness: 2m          | latenes: 2m            | line 17: "latenes" is not a key of country_stats. Did you mean "lateness"?
            lateness: 2m          | refresh: 2s            | line 13: country_stats needs "lateness"
            lateness: 2m          | lateness: 30d          | line 17: this would keep more than the limit of 10000 windows open
            window: 1m            | window: 60             | line 16: window "60" is not a length of time
            window: 1m            | window: 0s             | line 16: window must be at least 1s
            window: 1m            | window: 999999999d     | line 16: window is longer than the limit
            window: 1m            | window: ${WIDTH}       | line 16: the variable WIDTH is not set
            every: 1m             | every: 6m              | line 29: every is longer than the window
            window: 5m            | window: 2d             | line 29: this cuts the window into more than the limit of 1440 panes
            {average: altitude}   | {avg: altitude}        | line 20: "avg" is not a key of avg_altitude. Did you mean "average"?
            {average: altitude}   | {average: altitud}     | line 20: "altitud" is not a field of flights. Did you mean "altitude"?
            {average: altitude}   | {average: icao24}      | line 20: icao24 is text, and this needs an integer or a number
            {average: altitude}   | {rank: avg_velocity}   | line 20: "avg_velocity" is not a column declared above this one
            {average: altitude}   | {min: altitude, max: altitude} | line 20: avg_altitude needs exactly one of
            {on_ground: true}     | {on_ground: ture}      | line 22: on_ground "ture" is not true or false
            [-100, 12000]         | [12000, -100]          | line 36: the range of altitude must have its lower end first
            column: anomaly_rate  | column: anomaly_rat    | line 53: "anomaly_rat" is not a column of this rollup. Did you mean "anomaly_rate"?
            group_by: origin_country | group_by: altitude  | line 15: altitude is a number
            avg_velocity:         | avg_altitude:          | line 21: "avg_altitude" is already on line 20
            flight_count:         | window_end:            | line 19: the column name window_end is reserved
            flight_count:         | origin_country:        | line 19: origin_country is already a column
            flight_count:         | n"; drop table x:      | line 19: the column name "n"; drop table x" must be a lower-case letter
            icao24:               | event_date:            | line 5: the column name event_date is reserved
            country_stats:        | ../stats:              | line 13: the table name "../stats" must be a lower-case letter
            country_stats:        | candles:               | line 13: the table name candles is reserved
            country_stats:        | latest_prices:         | line 13: the table name latest_prices is reserved
            country_stats:        | flights:               | line 13: line 2 already makes a table called flights
            flights:              | tickweave.signals:     | line 2: the topic tickweave.signals is Tickweave's own
            flights:              | trades_topic:          | line 2: the topic trades_topic is Tickweave's own
            flights:              | a/b:                   | line 2: the topic "a/b" must be
            altitude: number      | altitude: {type: number, min: 2, max: 1} | line 7: the min of altitude, 2, is above its max, 1
            altitude: number      | altitude: [number      | line 8: this is not YAML: while parsing a flow sequence from line 7
            """)
    void mistakeIsOneLineWithItsPlaceAndTheNearestWord(String right, String wrong, String message) throws IOException {
        String yaml = example("flights").replaceFirst(Pattern.quote(right), Matcher.quoteReplacement(wrong));

        assertRefused(yaml, "streams.yaml " + message);
    }

    @Test
    void fileThatIsEmptyHugeDeepOrCircularIsRefused() {
        assertRefused("# nothing\n", "it is empty");
        assertRefused("streams:\n  a\u0007:", "line 2: it is not plain UTF-8 text");
        assertRefused("#".repeat(300_000), "larger than the limit of 256 KB");
        assertRefused("streams: " + "[".repeat(5_000), "past a limit");
        assertRefused("streams: &loop {a: *loop}", "line 1: \"a\" is not a key of a");
    }

    @Test
    void variableHasADefaultAndItsValueStaysAValue() throws IOException {
        String yaml = example("trending") + "# ${UNSET} in a comment\n";

        assertThat(rating(read(yaml, Map.of()))).isEqualTo("rating number required min 0.5 max 5");
        assertThat(rating(read(yaml, Map.of("MAX_RATING", "10")))).endsWith("max 10");
        assertThatThrownBy(() -> read(yaml, Map.of("MAX_RATING", "9, key: $1")))
                .hasMessageEndingWith("line 14: max \"9, key: $1\" is not a number");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void fileSavedOnWindowsReadsTheSame(String encoding) throws IOException {
        Path file = Files.writeString(
                folder.resolve("windows.yaml"),
                "\uFEFF" + example("flights").replace("\n", "\r\n"),
                Charset.forName(encoding));

        assertThat(Declarations.read(file, new Settings(Map.of()))).isEqualTo(read(example("flights"), Map.of()));
    }

    @Test
    void examplesHaveTheirPublishedColumns() throws IOException {
        assertThat(Stream.concat(
                        read(example("flights"), Map.of()).rollups().stream(),
                        read(example("trending"), Map.of()).rollups().stream()))
                .map(rollup ->
                        rollup.table().columns().stream().map(Column::name).collect(Collectors.joining(" ")))
                .containsExactly(
                        "window_start window_end origin_country flight_count avg_altitude avg_velocity ground_count airborne_count",
                        "window_start window_end origin_country total_observations altitude_anomalies velocity_anomalies"
                                + " anomaly_rate max_altitude min_altitude max_velocity avg_altitude avg_velocity stddev_altitude"
                                + " stddev_velocity",
                        "window_start window_end movie_id views clicks trending_score rank",
                        "window_start window_end movie_id views clicks trending_score rank");
    }

    /** Changing this text would make every deployed rollup look changed. */
    @Test
    void recordedDefinitionKeepsItsWording() throws IOException {
        assertThat(read(example("market-buzz"), Map.of()).rollups().get(0).definition())
                .containsExactly(
                        "window 3600000ms every 3600000ms",
                        "group_by source",
                        "column 1, headline_count: count of records in news_topic",
                        "column 2, avg_sentiment: average of sentiment in news_topic",
                        "news_topic: published_at timestamp required",
                        "news_topic: sentiment number min -1 max 1",
                        "news_topic: source text",
                        "news_topic: time published_at, unique news_id",
                        "news_topic: title text required");
    }

    private static String rating(Declarations declared) {
        return declared.stream("events_ratings").orElseThrow().field("rating").definition();
    }

    private void assertRefused(String yaml, String message) {
        assertThatThrownBy(() -> read(yaml, Map.of()))
                .isInstanceOf(SettingException.class)
                .hasMessageContaining(message)
                .hasMessageNotContaining("\n");
    }

    private Declarations read(String yaml, Map<String, String> environment) throws IOException {
        return Declarations.read(Files.writeString(folder.resolve("streams.yaml"), yaml), new Settings(environment));
    }

    private static String example(String name) throws IOException {
        return Files.readString(Checkout.root().resolve("examples/" + name + "/streams.yaml"));
    }
}
