package dev.tickweave.core.macro;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tickweave.core.time.Micros;
import dev.tickweave.core.time.Times;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReleaseScheduleTest {
    /** The days are those of ALFRED's vintages and of the agencies' calendars. */
    @ParameterizedTest
    @CsvSource(delimiter = ' ', textBlock = """
            CPIAUCSL monthly 2024-01-01 2024-02-13T13:30:00Z
            cpiaucsl_pc1 monthly 2022-05-01 2022-06-10T12:30:00Z
            CPIAUCSL monthly 2013-09-01 2013-10-30T12:30:00Z
            CPILFESL monthly 2025-09-01 2025-10-24T12:30:00Z
            UNRATE monthly 2025-09-01 2025-11-20T13:30:00Z
            PAYEMS monthly 2025-10-01 2025-12-16T13:30:00Z
            UNRATE monthly 2023-12-31 2024-01-05T13:30:00Z
            PCEPI monthly 2025-09-01 2025-12-05T15:00:00Z
            GDP quarterly 2018-10-01 2019-02-28T13:30:00Z
            GDPC1 quarterly 2025-07-01 2025-12-23T13:30:00Z
            DGS10 daily 2024-07-12 2024-07-15T20:15:00Z
            DGS10 daily 2024-08-30 2024-09-03T20:15:00Z
            DGS10 daily 2025-01-08 2025-01-10T21:15:00Z
            SOFR daily 2024-03-28 2024-04-01T12:00:00Z
            FEDFUNDS monthly 2024-08-01 2024-09-03T20:15:00Z
            FEDFUNDS monthly 2022-12-01 2023-01-03T21:15:00Z
            DTWEXBGS daily 2024-07-08 2024-07-15T20:15:00Z
            DEXJPUS daily 2024-05-24 2024-05-28T20:15:00Z
            WM2NS weekly 2024-10-14 2024-11-26T18:00:00Z
            M2SL monthly 2021-01-01 2021-02-23T18:00:00Z
            WALCL weekly 2014-12-24 2014-12-29T21:30:00Z
            WALCL weekly 2021-11-10 2021-11-12T21:30:00Z
            ICSA weekly 2025-10-04 2025-11-20T13:30:00Z
            ICSA weekly 2025-11-22 2025-11-26T13:30:00Z
            ICSA weekly 2026-11-14 2026-11-19T13:30:00Z
            """)
    void estimateIsTheMomentOfTheRealRelease(String series, String frequency, LocalDate date, String released) {
        assertThat(known(estimate(series, frequency, date))).isEqualTo(released);
    }

    @ParameterizedTest
    @CsvSource(delimiter = ' ', textBlock = """
            FEDFUNDS monthly 2011-09-01 2011-10-11
            CPIAUCSL monthly 1995-12-01 1996-02-01
            PCEPI monthly 2019-01-01 2019-03-29
            HOUST monthly 2018-12-01 2019-02-26
            HOUST monthly 2025-09-01 2026-01-09
            RRPONTSYD daily 2021-12-31 2022-01-04
            DGS10 monthly 2024-07-01 2024-08-01
            """)
    void estimateWithoutAFixedTimeWaitsOutTheRealDay(String series, String frequency, LocalDate date, LocalDate day) {
        assertThat(estimate(series, frequency, date).knownMicros()).isGreaterThan(MacroValue.endOf(day));
    }

    @Test
    void listedDaysAreWeekdaysInOrderAndWithinFourMonths() {
        for (String report : List.of("cpi", "employment", "ppi", "retail", "pce", "gdp")) {
            LocalDate before = LocalDate.MIN;
            for (LocalDate month = LocalDate.of(2020, 1, 1);
                    month.isBefore(LocalDate.of(2026, 10, 1));
                    month = month.plusMonths(1)) {
                LocalDate day = ReleaseDays.of(report, month).orElseThrow().toLocalDate();
                assertThat(day)
                        .as(report)
                        .isAfterOrEqualTo(before)
                        .isBetween(month.plusMonths(1), month.plusMonths(report.equals("gdp") ? 6 : 5));
                assertThat(day.getDayOfWeek().getValue())
                        .as("%s %s", report, day)
                        .isLessThan(6);
                before = day;
            }
        }
    }

    @Test
    void statedReleaseDayGetsTheHourOnlyIfItIsTheScheduledOne() {
        assertThat(known(released("2024-02-13"))).isEqualTo("2024-02-13T13:30:00Z");
        assertThat(known(released("2024-02-14"))).isEqualTo("2024-02-14T23:59:59.999999Z");
    }

    @Test
    void storedRowsAreMovedToTheirScheduleOnceAndNeverMerged() {
        List<MacroValue> stored = List.of(
                row("UNRATE", "2025-09-01", "2025-11-15T00:00:00Z", KnownBy.ESTIMATE),
                row("CPIAUCSL", "2024-01-01", "2024-02-13T23:59:59.999999Z", KnownBy.RELEASE),
                row("CPIAUCSL", "2024-01-01", "2024-03-17T00:00:00Z", KnownBy.ESTIMATE),
                row("CPIAUCSL", "2024-02-01", "2024-03-12T15:00:05Z", KnownBy.SIGHTING),
                row("CPIAUCSL", "2023-01-01", "2023-03-01T23:59:59.999999Z", KnownBy.ESTIMATE),
                row("MINE", "2024-01-01", "2024-03-17T00:00:00Z", KnownBy.ESTIMATE));

        List<MacroValue> corrected = StoredTimes.corrected(stored);

        assertThat(corrected)
                .map(ReleaseScheduleTest::known)
                .containsExactly(
                        "2025-11-20T13:30:00Z",
                        "2024-02-13T13:30:00.000001Z",
                        "2024-02-13T13:30:00Z",
                        "2024-03-12T15:00:05Z",
                        "2023-03-01T23:59:59.999999Z",
                        "2024-03-17T00:00:00Z");
        assertThat(StoredTimes.corrected(corrected)).isEqualTo(corrected);
    }

    private static MacroValue estimate(String series, String frequency, LocalDate date) {
        return MacroValue.estimated(series, date, BigDecimal.ONE, Frequency.parse(frequency));
    }

    private static MacroValue released(String day) {
        return MacroValue.released(
                "CPIAUCSL", LocalDate.of(2024, 1, 1), BigDecimal.ONE, Frequency.MONTHLY, LocalDate.parse(day));
    }

    private static MacroValue row(String series, String date, String known, KnownBy by) {
        return new MacroValue(
                series,
                LocalDate.parse(date),
                BigDecimal.ONE,
                Frequency.MONTHLY,
                Times.parse("known_at", known),
                by,
                null);
    }

    private static String known(MacroValue value) {
        return Micros.toIso(value.knownMicros());
    }
}
