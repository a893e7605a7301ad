package dev.tickweave.recordings.macro;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.macro.Frequency;
import dev.tickweave.core.macro.KnownBy;
import dev.tickweave.core.macro.MacroValue;
import dev.tickweave.core.time.Micros;
import dev.tickweave.testkit.Samples;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FredParsingTest {
    @ParameterizedTest
    @ValueSource(strings = {"DATE", "observation_date"})
    void bothHeadersAreReadAndMissingIsNeverZero(String heading) {
        String csv = heading + ",DGS10\r\n2024-07-03,4.36\r\n2024-07-04,.\r\n2024-07-05,\r\n2024-07-08,4.28\r\n";
        assertThat(FredCsv.readDownload("DGS10", csv))
                .extracting(value -> value.date() + " " + value.value() + " " + value.knownBy())
                .containsExactly("2024-07-03 4.36 ESTIMATE", "2024-07-08 4.28 ESTIMATE");
    }

    @Test
    void webPageForAnUnknownIdIsRefused() {
        assertThatThrownBy(() -> FredCsv.readDownload("NOPE", "<!DOCTYPE html>\n<p>Sorry, no</p>"))
                .hasMessageContaining("check its id");
    }

    @ParameterizedTest
    @CsvSource({
        "X, 2024-07-05 2024-07-08 2024-07-09, DAILY",
        "X, 2024-06-27 2024-07-03 2024-07-11, WEEKLY",
        "X, 2024-06-12 2024-06-26 2024-07-10, BIWEEKLY",
        "X, 2023-01-01 2023-02-01 2023-03-01, MONTHLY",
        "X, 2023-01-01 2023-04-01 2023-10-01, QUARTERLY",
        "X, 2023-01-01 2023-07-01 2024-01-01, SEMIANNUAL",
        "X, 2022-01-01 2023-01-01 2024-01-01, ANNUAL",
        "DGS10, 2023-01-01 2023-02-01 2023-03-01, MONTHLY",
        "DGS10, 2024-04-01, DAILY",
        "UNRATE, 2024-01-01, MONTHLY",
        "X, 2024-04-01, QUARTERLY"
    })
    void frequencyComesFromTheDatesAndOnlyThenFromTheName(String series, String dates, Frequency expected) {
        String csv = "DATE," + series + "\n" + dates.replace(" ", ",1\n") + ",1\n";
        assertThat(FredCsv.readDownload(series, csv))
                .extracting(MacroValue::frequency)
                .containsOnly(expected);
    }

    @Test
    void todayIsNoReleaseDay() throws IOException {
        List<MacroValue> values = reply("2024-08-01", "2024-08-01", "2024-08-01 2024-08-01 2023-10-01 27957");
        assertThat(values)
                .containsExactly(MacroValue.estimated(
                        "GDP", LocalDate.of(2023, 10, 1), new BigDecimal("27957"), Frequency.QUARTERLY));
    }

    @Test
    void clippedStartIsAnEstimateThatNeverOvertakesItsRevision() throws IOException {
        // A window that opens before the scheduled day, 25 January, and already has the value.
        List<MacroValue> values = reply(
                "2024-01-20",
                "9999-12-31",
                "2024-01-20 2024-01-22 2023-10-01 27938",
                "2024-01-23 9999-12-31 2023-10-01 27944");
        assertThat(values)
                .extracting(value -> value.knownBy() + " " + Micros.toIso(value.knownMicros()))
                .containsExactly("ESTIMATE 2024-01-20T23:59:59.999999Z", "RELEASE 2024-01-23T23:59:59.999999Z");
    }

    @Test
    void gdpOnTheFirstOfApril2019IsTheValueThenKnown() throws IOException {
        JsonNode reply = Json.MAPPER.readTree(
                Samples.path("fred/api_observations_GDP_all_vintages.json").toFile());
        long then = Micros.startOf(LocalDate.of(2019, 4, 1));
        MacroValue latest = FredReply.read("GDP", reply).stream()
                .filter(value -> value.knownMicros() <= then)
                .max(Comparator.comparing(MacroValue::date).thenComparing(MacroValue::knownMicros))
                .orElseThrow();
        assertThat(latest.value()).isEqualByComparingTo("20865.14");
        assertThat(latest.knownBy()).isEqualTo(KnownBy.RELEASE);
    }

    /** Each row is its real-time start and end, its date and its value. */
    private static List<MacroValue> reply(String start, String end, String... rows) throws IOException {
        String observations = Stream.of(rows)
                .map(row -> "{'realtime_start':'%s','realtime_end':'%s','date':'%s','value':'%s'}"
                        .formatted((Object[]) row.split(" ", -1)))
                .collect(Collectors.joining(","));
        String json =
                "{'observations':[%s],'realtime_start':'%s','realtime_end':'%s'}".formatted(observations, start, end);
        return FredReply.read("GDP", Json.MAPPER.readTree(json.replace('\'', '"')));
    }
}
