package dev.tickweave.core.macro;

import static dev.tickweave.core.macro.FederalCalendar.openAfter;
import static dev.tickweave.core.macro.FederalCalendar.openOnOrAfter;
import static dev.tickweave.core.macro.Frequency.DAILY;
import static dev.tickweave.core.macro.Frequency.MONTHLY;
import static dev.tickweave.core.macro.Frequency.QUARTERLY;
import static dev.tickweave.core.macro.Frequency.WEEKLY;
import static java.time.DayOfWeek.MONDAY;
import static java.time.DayOfWeek.THURSDAY;
import static java.time.DayOfWeek.TUESDAY;
import static java.time.temporal.TemporalAdjusters.dayOfWeekInMonth;
import static java.time.temporal.TemporalAdjusters.firstDayOfNextMonth;
import static java.time.temporal.TemporalAdjusters.next;

import dev.tickweave.core.time.Micros;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/**
 * When FRED's commonly used series first come out. A series that is not here, or is averaged to another frequency, gets
 * a cautious lag.
 */
final class ReleaseSchedule {
    private static final ZoneId NEW_YORK = ZoneId.of("America/New_York");

    /** FRED's name for a series as a change or a logarithm, which comes out with the level. */
    private static final Pattern OTHER_UNITS = Pattern.compile("_(CHG|CH1|PCH|PC1|PCA|CCH|CCA|LOG)$");

    /** A publication with a fixed hour. It gives a period's time in New York, or nothing for a period out of reach. */
    private record Report(Frequency frequency, Pattern series, Function<LocalDate, Optional<LocalDateTime>> time) {
        /** The same, for the periods from this one on. */
        Report since(String first) {
            LocalDate start = LocalDate.parse(first);
            return new Report(frequency, series, date -> date.isBefore(start) ? Optional.empty() : time.apply(date));
        }

        /** The same, but for the periods {@code first} to {@code last}, which came out only on {@code day}. */
        Report late(String first, String last, String day) {
            LocalDate from = LocalDate.parse(first);
            LocalDate to = LocalDate.parse(last);
            LocalDate released = LocalDate.parse(day);
            return new Report(
                    frequency,
                    series,
                    date -> time.apply(date)
                            .map(due -> date.isBefore(from) || date.isAfter(to) ? due : due.with(released)));
        }
    }

    /** Series with no fixed time, which are out this many days after their period, unlike most of their frequency. */
    private record Lag(Frequency frequency, Pattern series, int days) {}

    private static final String H15_MONTHLY = "FEDFUNDS|GS\\d+M?|FII\\d+|TB[36]MS|MPRIME";

    private static final List<Report> REPORTS = List.of(
            listed(MONTHLY, "CPI(AUC|LFE|ENG|UFD|MED)(SL|NS)|CU[SU]R0000\\w+", "cpi"),
            listed(
                    MONTHLY,
                    "UNRATE(NSA)?|U6RATE|PAYEMS|USPRIV|MANEMP|CIVPART|EMRATIO|UNEMPLOY|CES\\d{10}",
                    "employment"),
            listed(MONTHLY, "PPI(ACO|FIS|FES|FID)", "ppi"),
            listed(MONTHLY, "RSAFS|RSXFS", "retail"),
            listed(MONTHLY, "PCE(PI|PILFE|C96)?|PI|DSPI(C96)?|PSAVERT", "pce"),
            listed(QUARTERLY, "GDP(C1|DEF|CTPI)?|A191RL1Q225SBEA", "gdp"),
            // H.15, interest rates, and the spreads that FRED works out from them.
            rule(
                    DAILY,
                    "DGS\\d+(MO)?|DFII\\d+|DTB\\d\\w*|DFF|DPRIME|T10Y(2Y|3M|FF)|T(5|10)YIE|T5YIFR",
                    "16:15",
                    FederalCalendar::openAfter),
            rule(MONTHLY, H15_MONTHLY, "16:15", date -> openOnOrAfter(date.with(firstDayOfNextMonth())))
                    .since("2016-11-01"),
            // The New York Fed's reference rates.
            rule(DAILY, "SOFR", "08:00", FederalCalendar::openAfter),
            rule(DAILY, "EFFR|OBFR", "09:00", FederalCalendar::openAfter),
            // H.10, exchange rates: each Monday, for the week before.
            rule(DAILY, "DEX[A-Z]{4}|DTWEX\\w+", "16:15", date -> openOnOrAfter(date.with(next(MONDAY)))),
            // H.4.1, the Fed's balance sheet. FRED had two weeks of 2018 a week late.
            rule(
                            WEEKLY,
                            "WALCL|WTREGEN|WDTGAL|WRESBAL|WSHOSHO|WSHOMCB|WLRRAL|TREAST",
                            "16:30",
                            date -> openOnOrAfter(date.with(next(THURSDAY))))
                    .late("2018-01-03", "2018-01-03", "2018-01-11")
                    .late("2018-01-10", "2018-01-10", "2018-01-18"),
            // H.6, the money stock, which was a weekly report until February 2021.
            rule(MONTHLY, "M[12](SL|NS|REAL)|BOGMBASE|TOTRESNS", "13:00", ReleaseSchedule::moneyStockDay)
                    .since("2021-01-01"),
            rule(WEEKLY, "WM[12]NS", "13:00", ReleaseSchedule::moneyStockDay).since("2021-02-02"),
            // Jobless claims. Continued claims run a week behind the new ones.
            rule(WEEKLY, "IC(SA|NSA|4WSA)", "08:30", ReleaseSchedule::claimsDay)
                    .late("2025-09-27", "2025-11-08", "2025-11-20"),
            rule(WEEKLY, "CC(SA|NSA|4WSA)|IURSA", "08:30", date -> claimsDay(date.plusWeeks(1)))
                    .late("2025-09-20", "2025-11-01", "2025-11-20"),
            rule(WEEKLY, "A?NFCI", "08:30", date -> openAfter(openAfter(openAfter(date)))),
            // Freddie Mac dates its survey by the day it comes out.
            rule(WEEKLY, "MORTGAGE(15|30)US", "12:00", FederalCalendar::openOnOrAfter)
                    .since("2017-01-01"));

    /** Closing prices, which FRED has at no fixed hour of the next working day. */
    private static final Pattern CLOSES =
            Pattern.compile("SP500|DJIA|NASDAQ(COM|100)|VIXCLS|BAML\\w+|CB(BTC|ETH)USD|RRPONTSYD|DFEDTAR[UL]");

    private static final List<Lag> LAGS = List.of(
            lag(DAILY, "DCOIL\\w+|DHHNGSP", 11),
            lag(WEEKLY, "\\w+W027[SN]BOG|TOTBKCR|TOTCI|TOTLL", 10),
            lag(MONTHLY, H15_MONTHLY, 11),
            lag(MONTHLY, "INDPRO|TCU", 22),
            lag(MONTHLY, "JTS\\w+|BUSINV|ISRATIO|WHLSLRIMSA", 55),
            lag(MONTHLY, "CSUSHPI\\w+|SPCS\\w+", 65),
            lag(QUARTERLY, "GNP|GDI|CP|GFDEBTN|GFDEGDQ188S", 100));

    private ReleaseSchedule() {}

    /** When the first value for the period that starts on {@code date} came out, or a time by which it surely had. */
    static long estimateMicros(String indicator, LocalDate date, Frequency frequency) {
        String id = seriesOf(indicator);
        return fixedMicros(id, date, frequency).orElseGet(() -> Micros.startOf(cautiousDay(id, date, frequency)));
    }

    /** The moment of a period's first release, where its report has a fixed hour and its day is known. */
    static OptionalLong fixedMicros(String indicator, LocalDate date, Frequency frequency) {
        String id = seriesOf(indicator);
        return REPORTS.stream()
                .filter(report -> report.frequency() == frequency
                        && report.series().matcher(id).matches())
                .flatMap(report -> report.time().apply(date).stream())
                .mapToLong(time -> time.atZone(NEW_YORK).toEpochSecond() * Micros.SECOND)
                .findFirst();
    }

    private static String seriesOf(String indicator) {
        return OTHER_UNITS.matcher(indicator.toUpperCase(Locale.ROOT)).replaceFirst("");
    }

    /** The first day that begins with the value surely out. */
    private static LocalDate cautiousDay(String id, LocalDate date, Frequency frequency) {
        if (frequency == DAILY && CLOSES.matcher(id).matches()) {
            return openAfter(date).plusDays(1);
        }
        int days = LAGS.stream()
                .filter(lag ->
                        lag.frequency() == frequency && lag.series().matcher(id).matches())
                .mapToInt(Lag::days)
                .findFirst()
                .orElse(frequency.lagDays());
        LocalDate day = frequency.endOfPeriod(date).plusDays(days);
        return frequency.compareTo(MONTHLY) >= 0 ? FederalCalendar.pastShutdowns(day) : day;
    }

    private static LocalDate moneyStockDay(LocalDate date) {
        return openOnOrAfter(date.with(firstDayOfNextMonth()).with(dayOfWeekInMonth(4, TUESDAY)));
    }

    /** Claims come a day early where Thursday is a holiday. */
    private static LocalDate claimsDay(LocalDate weekEnd) {
        LocalDate thursday = weekEnd.with(next(THURSDAY));
        return FederalCalendar.isHoliday(thursday) ? thursday.minusDays(1) : thursday;
    }

    private static Report listed(Frequency frequency, String series, String report) {
        return new Report(frequency, Pattern.compile(series), date -> ReleaseDays.of(report, date));
    }

    private static Report rule(Frequency frequency, String series, String hour, UnaryOperator<LocalDate> day) {
        LocalTime time = LocalTime.parse(hour);
        return new Report(
                frequency,
                Pattern.compile(series),
                date -> Optional.of(day.apply(date).atTime(time)));
    }

    private static Lag lag(Frequency frequency, String series, int days) {
        return new Lag(frequency, Pattern.compile(series), days);
    }
}
