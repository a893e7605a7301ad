package dev.tickweave.core.macro;

import static java.time.DayOfWeek.FRIDAY;
import static java.time.DayOfWeek.MONDAY;
import static java.time.DayOfWeek.THURSDAY;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** The days on which Washington publishes. A doubtful day counts as closed, which can only make an estimate later. */
final class FederalCalendar {
    /** Days of mourning, inaugurations, storms and extra holidays. */
    private static final Set<LocalDate> CLOSURES = """
            2008-12-26 2012-10-29 2012-10-30 2014-03-03 2014-03-17 2014-12-26 2015-02-17 2015-03-05 2016-01-25 2016-01-26
            2017-01-20 2018-03-02 2018-03-21 2018-12-05 2019-01-14 2019-02-20 2021-01-20 2022-01-03 2025-01-06
            2025-01-07 2025-01-09 2025-12-26 2026-01-26 2026-01-27""".lines()
            .flatMap(line -> List.of(line.split(" ", -1)).stream())
            .map(LocalDate::parse)
            .collect(Collectors.toUnmodifiableSet());

    /** What would have come out in a shutdown, or while the agencies caught up, came up to this much later. */
    private record Shutdown(LocalDate start, LocalDate caughtUp, int delayDays) {}

    private static final List<Shutdown> SHUTDOWNS = List.of(
            new Shutdown(LocalDate.of(1995, 12, 16), LocalDate.of(1996, 5, 1), 40),
            new Shutdown(LocalDate.of(2013, 10, 1), LocalDate.of(2014, 1, 1), 35),
            new Shutdown(LocalDate.of(2018, 12, 22), LocalDate.of(2019, 5, 1), 40),
            new Shutdown(LocalDate.of(2025, 10, 1), LocalDate.of(2026, 6, 1), 60));

    private FederalCalendar() {}

    /** This day, or the first after it on which the offices are open. */
    static LocalDate openOnOrAfter(LocalDate day) {
        LocalDate open = day;
        while (isClosed(open)) {
            open = open.plusDays(1);
        }
        return open;
    }

    static LocalDate openAfter(LocalDate day) {
        return openOnOrAfter(day.plusDays(1));
    }

    /** The day by which a report that was due on this one had come out, whatever the shutdowns. */
    static LocalDate pastShutdowns(LocalDate due) {
        return SHUTDOWNS.stream()
                .filter(shutdown -> !due.isBefore(shutdown.start()) && due.isBefore(shutdown.caughtUp()))
                .map(shutdown -> due.plusDays(shutdown.delayDays()))
                .findAny()
                .orElse(due);
    }

    /** Whether a holiday of 5 U.S.C. 6103 falls on this very day. */
    static boolean isHoliday(LocalDate day) {
        int date = day.getDayOfMonth();
        return switch (day.getMonth()) {
            case JANUARY -> date == 1 || isNth(3, MONDAY, day);
            case FEBRUARY -> isNth(3, MONDAY, day);
            case MAY -> day.getDayOfWeek() == MONDAY && date > 24;
            case JUNE -> date == 19 && day.getYear() >= 2021;
            case JULY -> date == 4;
            case SEPTEMBER -> isNth(1, MONDAY, day);
            case OCTOBER -> isNth(2, MONDAY, day);
            case NOVEMBER -> date == 11 || isNth(4, THURSDAY, day);
            case DECEMBER -> date == 25;
            case MARCH, APRIL, AUGUST -> false;
        };
    }

    private static boolean isClosed(LocalDate day) {
        DayOfWeek weekday = day.getDayOfWeek();
        boolean christmasEve = day.getMonthValue() == 12 && day.getDayOfMonth() == 24;
        return weekday.compareTo(FRIDAY) > 0
                || isHoliday(day)
                || (weekday == MONDAY && isHoliday(day.minusDays(1)))
                || (weekday == FRIDAY && isHoliday(day.plusDays(1)))
                || day.plusDays(2).equals(easter(day.getYear()))
                || christmasEve
                || CLOSURES.contains(day);
    }

    private static boolean isNth(int n, DayOfWeek weekday, LocalDate day) {
        return day.getDayOfWeek() == weekday && (day.getDayOfMonth() + 6) / 7 == n;
    }

    /** Gauss's rule, with the constants of 1900 to 2099. The bond market closes on Good Friday. */
    private static LocalDate easter(int year) {
        int moon = (19 * (year % 19) + 24) % 30;
        int sunday = (2 * (year % 4) + 4 * (year % 7) + 6 * moon + 5) % 7;
        boolean weekTooLate = sunday == 6 && moon >= 28;
        return LocalDate.of(year, 3, 22).plusDays(moon + sunday - (weekTooLate ? 7L : 0L));
    }
}
