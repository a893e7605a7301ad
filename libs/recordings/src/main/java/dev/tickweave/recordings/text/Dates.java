package dev.tickweave.recordings.text;

import dev.tickweave.core.refusal.Refusal;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.core.time.Micros;
import dev.tickweave.recordings.text.Spelling.DateOrder;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns the dates and times of one file or feed, however they are spelled, into ISO 8601. */
public final class Dates {
    private static final int MONTHS = 12;
    /** Excel's rule for two-digit years. */
    private static final int FIRST_YEAR = 1930;

    private static final LocalDate SERIAL_ZERO = LocalDate.of(1899, 12, 30);
    /** English, German, French, Spanish, Italian, Portuguese and Dutch. A native binary has no other locale's names. */
    private static final List<String> MONTH_NAMES = List.of(
            "JANUARY JANVIER ENERO GENNAIO JANEIRO JANUARI",
            "FEBRUARY FÉVRIER FEBRERO FEBBRAIO FEVEREIRO FEBRUARI",
            "MARCH MÄRZ MRZ MARS MARZO MARÇO MAART MRT",
            "APRILE AVRIL ABRIL",
            "MAYO MAIO MAGGIO MEI",
            "JUNE JUIN JUNIO GIUGNO JUNHO",
            "JULY JUILLET JULIO LUGLIO JULHO",
            "AUGUSTUS AOÛT AGOSTO",
            "SEPTEMBER SEPTEMBRE SEPTIEMBRE SETTEMBRE SETEMBRO",
            "OCTOBER OKTOBER OCTOBRE OCTUBRE OTTOBRE OUTUBRO",
            "NOVEMBER NOVEMBRE NOVIEMBRE NOVEMBRO",
            "DECEMBER DEZEMBER DÉCEMBRE DICIEMBRE DICEMBRE DEZEMBRO");

    private static final Pattern ISO = Pattern.compile("\\d{4}-\\d\\d-\\d\\d([T ]\\d\\d:[\\d:.]+Z?)?");
    private static final Pattern YEAR_FIRST = Pattern.compile("(\\d{4})[-/.年M] ?(\\d{1,2})(?:[-/.月] ?(\\d{1,2})\\.?)?");
    private static final Pattern COMPACT = Pattern.compile("([12]\\d{3})(\\d\\d)(\\d\\d)");
    private static final Pattern QUARTER = Pattern.compile("(\\d{4})[-: ]?Q([1-4])");
    private static final Pattern YEAR_LAST = Pattern.compile("(\\d{1,2})([-/.]) ?(\\d{1,2})\\2 ?(\\d{4}|\\d\\d)");
    private static final Pattern DAY_NAME = Pattern.compile("(\\d{1,2})[-. /]+(\\p{L}{3,10})[-., /]+(\\d{4}|\\d\\d)");
    private static final Pattern NAME_DAY = Pattern.compile("(\\p{L}{3,10})[-. ]+(?:(\\d{1,2})[-, ]+)?(\\d{4})");

    private final Consumer<String> notes;
    private @Nullable DateOrder order;

    public Dates(Text text) {
        this(text.spelling().dateOrder(), text::note);
    }

    /** Tells {@code notes} of each assumption, as {@link Text#note} words it. */
    public Dates(@Nullable DateOrder order, Consumer<String> notes) {
        this.order = order;
        this.notes = notes;
    }

    /** Works out from some of the file's cells whether the day or the month comes first. */
    public void learn(Stream<String> cells) {
        Set<Integer> firsts = new HashSet<>();
        Set<Integer> seconds = new HashSet<>();
        Set<String> years = new HashSet<>();
        cells.forEach(cell -> {
            Matcher day = YEAR_LAST.matcher(dayIn(cell));
            if (day.matches()) {
                learn(day);
                firsts.add(number(day, 1));
                seconds.add(number(day, 3));
                years.add(day.group(4));
            }
        });
        // The first of several months over several years is a series; the first days of each January are not.
        if (order == null && years.size() > 1 && !firsts.equals(seconds)) {
            if (firsts.equals(Set.of(1))) {
                order = DateOrder.DMY;
            } else if (seconds.equals(Set.of(1))) {
                order = DateOrder.MDY;
            }
        }
    }

    /** Whether the cell spells a date, even one that may have its day or its month first. */
    public static boolean isDate(String cell) {
        String day = dayIn(cell);
        return Stream.of(YEAR_FIRST, QUARTER, YEAR_LAST, DAY_NAME, NAME_DAY)
                        .anyMatch(form -> form.matcher(day).matches())
                && !Numbers.isNumber(cell);
    }

    /** The cell in ISO 8601, as precise as it was. What is no date comes back unchanged, for its reader to refuse. */
    public String toIso(String field, String cell) {
        if (ISO.matcher(cell).matches()) {
            return cell;
        }
        try {
            WrittenTime written = WrittenTime.of(cell);
            String zone = written.zone();
            if (zone != null && Zones.isAmbiguous(zone)) {
                notes.accept("has times in " + zone + ", which names several zones; write an offset such as +0100");
            }
            LocalDate day = day(field, cell, written);
            String iso = day == null ? null : written.on(day);
            return iso == null ? cell : iso;
        } catch (DateTimeException e) {
            return cell;
        }
    }

    /** A spreadsheet's count of days, to the millisecond. */
    String fromSerial(BigDecimal days) {
        notes.accept("has dates as spreadsheet serial numbers, which were counted from 1900");
        BigDecimal millis = days.multiply(BigDecimal.valueOf(Micros.DAY / Micros.MILLI));
        long micros = millis.setScale(0, RoundingMode.HALF_UP).longValue() * Micros.MILLI + Micros.startOf(SERIAL_ZERO);
        return days.scale() <= 0 ? Micros.toDate(micros).toString() : Micros.toIso(micros);
    }

    private static String dayIn(String cell) {
        try {
            return WrittenTime.of(cell).day();
        } catch (DateTimeException e) {
            return "";
        }
    }

    private @Nullable LocalDate day(String field, String cell, WrittenTime written) {
        String day = written.day();
        for (Pattern form : List.of(YEAR_FIRST, COMPACT)) {
            Matcher parts = form.matcher(day);
            if (parts.matches()) {
                return LocalDate.of(number(parts, 1), number(parts, 2), number(parts, 3));
            }
        }
        Matcher quarter = QUARTER.matcher(day);
        if (quarter.matches()) {
            return LocalDate.of(number(quarter, 1), 3 * number(quarter, 2) - 2, 1);
        }
        Matcher dayName = DAY_NAME.matcher(day);
        if (dayName.matches()) {
            return LocalDate.of(year(dayName, 3), month(dayName.group(2)), number(dayName, 1));
        }
        Matcher nameDay = NAME_DAY.matcher(day);
        if (nameDay.matches()) {
            return LocalDate.of(year(nameDay, 3), month(nameDay.group(1)), number(nameDay, 2));
        }
        Matcher yearLast = YEAR_LAST.matcher(day);
        return yearLast.matches() ? inOrder(field, cell, yearLast, written.weekday()) : null;
    }

    private LocalDate inOrder(String field, String cell, Matcher yearLast, @Nullable DayOfWeek weekday) {
        learn(yearLast);
        int first = number(yearLast, 1);
        int second = number(yearLast, 3);
        int year = year(yearLast, 4);
        if (order != null || first == second) {
            return order == DateOrder.MDY ? LocalDate.of(year, first, second) : LocalDate.of(year, second, first);
        }
        List<LocalDate> fitting = Stream.of(LocalDate.of(year, first, second), LocalDate.of(year, second, first))
                .filter(date -> date.getDayOfWeek() == weekday)
                .toList();
        if (fitting.size() != 1) {
            throw Refusal.BAD_TIME.because(field + " " + RefusedException.quote(cell)
                    + " may have the day or the month first; give --date-order dmy or mdy");
        }
        return fitting.get(0);
    }

    private void learn(Matcher yearLast) {
        if (order == null && number(yearLast, 3) > MONTHS) {
            order = DateOrder.MDY;
        } else if (order == null
                && (number(yearLast, 1) > MONTHS || yearLast.group(2).equals("."))) {
            order = DateOrder.DMY;
        }
    }

    private int year(Matcher parts, int group) {
        if (parts.group(group).length() > 2) {
            return number(parts, group);
        }
        notes.accept("has two-digit years, which were read as " + FIRST_YEAR + " to " + (FIRST_YEAR + 99));
        return FIRST_YEAR + Math.floorMod(number(parts, group) - FIRST_YEAR, 100);
    }

    private static int month(String name) {
        int[] months = IntStream.range(0, MONTHS)
                .filter(month -> (" " + MONTH_NAMES.get(month)).contains(" " + name))
                .toArray();
        if (months.length != 1) {
            throw new DateTimeException("No one month is called " + name);
        }
        return months[0] + 1;
    }

    /** A date without a day stands for the first of its month. */
    private static int number(Matcher parts, int group) {
        return parts.group(group) == null ? 1 : Integer.parseInt(parts.group(group));
    }
}
