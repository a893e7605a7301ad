package dev.tickweave.recordings.text;

import dev.tickweave.core.refusal.Refusal;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.core.time.Micros;
import dev.tickweave.recordings.text.Spelling.DateOrder;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.text.Normalizer;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.Month;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns one file's dates and times, however they are spelled, into ISO 8601. */
public final class Dates {
    private static final int LONGEST = 64;
    private static final int MONTHS = 12;
    /** Excel's rule for two-digit years. */
    private static final int FIRST_YEAR = 1930;

    private static final LocalDate SERIAL_ZERO = LocalDate.of(1899, 12, 30);

    private static final Pattern ISO = Pattern.compile("\\d{4}-\\d\\d-\\d\\d([T ]\\d\\d:[\\d:.]+Z?)?");
    private static final Pattern DAY_AND_TIME = Pattern.compile("(?:(?:MON|TUE|WED|THU|FRI|SAT|SUN)[A-Z]*,? )?(.+?)"
            + "(?:(?:,? +|T)(\\d{1,2})(:\\d\\d(?::\\d\\d(?:[.,]\\d+)?)?) ?([AP]M)? ?(?:GMT|UTC|Z)? ?([+-][\\d:]+)?)?");
    private static final Pattern YEAR_FIRST = Pattern.compile("(\\d{4})[-/.](\\d{1,2})(?:[-/.](\\d{1,2}))?");
    private static final Pattern COMPACT = Pattern.compile("([12]\\d{3})(\\d\\d)(\\d\\d)");
    private static final Pattern YEAR_LAST = Pattern.compile("(\\d{1,2})([-/.]) ?(\\d{1,2})\\2 ?(\\d{4}|\\d\\d)");
    private static final Pattern DAY_NAME = Pattern.compile("(\\d{1,2})[-. /]+([A-Z]{3,9})[-., /]+(\\d{4}|\\d\\d)");
    private static final Pattern NAME_DAY = Pattern.compile("([A-Z]{3,9})[-. ]+(?:(\\d{1,2})[-, ]+)?(\\d{4})");

    private final Text text;
    private @Nullable DateOrder order;

    public Dates(Text text) {
        this.text = text;
        order = text.spelling().dateOrder();
    }

    /** Works out from some of the file's cells whether the day or the month comes first. */
    public void learn(Stream<String> cells) {
        Set<Integer> firsts = new HashSet<>();
        Set<Integer> seconds = new HashSet<>();
        Set<String> years = new HashSet<>();
        cells.forEach(cell -> {
            Matcher parts = DAY_AND_TIME.matcher(tidy(cell));
            Matcher day = YEAR_LAST.matcher(parts.matches() ? parts.group(1) : "");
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

    /** The cell in ISO 8601, as precise as it was. What is no date comes back unchanged, for its reader to refuse. */
    public String toIso(String field, String cell) {
        if (ISO.matcher(cell).matches()) {
            return cell;
        }
        Matcher parts = DAY_AND_TIME.matcher(tidy(cell));
        if (!parts.matches()) {
            return cell;
        }
        try {
            LocalDate day = day(field, cell, parts.group(1));
            return day == null ? cell : day + timeOfDay(parts);
        } catch (DateTimeException e) {
            return cell;
        }
    }

    /** A spreadsheet's count of days, to the millisecond. */
    String fromSerial(BigDecimal days) {
        text.note("has dates as spreadsheet serial numbers, which were counted from 1900");
        BigDecimal millis = days.multiply(BigDecimal.valueOf(Micros.DAY / Micros.MILLI));
        long micros = millis.setScale(0, RoundingMode.HALF_UP).longValue() * Micros.MILLI + Micros.startOf(SERIAL_ZERO);
        return days.scale() <= 0 ? Micros.toDate(micros).toString() : Micros.toIso(micros);
    }

    private @Nullable LocalDate day(String field, String cell, String day) {
        for (Pattern form : List.of(YEAR_FIRST, COMPACT)) {
            Matcher parts = form.matcher(day);
            if (parts.matches()) {
                return LocalDate.of(number(parts, 1), number(parts, 2), number(parts, 3));
            }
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
        if (!yearLast.matches()) {
            return null;
        }
        learn(yearLast);
        int first = number(yearLast, 1);
        int second = number(yearLast, 3);
        if (order == null && first != second) {
            throw Refusal.BAD_TIME.because(field + " " + RefusedException.quote(cell)
                    + " may have the day or the month first; give --date-order dmy or mdy");
        }
        return order == DateOrder.MDY
                ? LocalDate.of(year(yearLast, 4), first, second)
                : LocalDate.of(year(yearLast, 4), second, first);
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
        text.note("has two-digit years, which were read as " + FIRST_YEAR + " to " + (FIRST_YEAR + 99));
        return FIRST_YEAR + Math.floorMod(number(parts, group) - FIRST_YEAR, 100);
    }

    private static String timeOfDay(Matcher parts) {
        if (parts.group(2) == null) {
            return "";
        }
        int hour = number(parts, 2);
        if (parts.group(4) != null) {
            hour = hour % 12 + (parts.group(4).equals("PM") ? 12 : 0);
        }
        ZoneOffset offset = ZoneOffset.of(Objects.toString(parts.group(5), "Z"));
        return (hour < 10 ? "T0" : "T") + hour + parts.group(3).replace(',', '.') + offset;
    }

    private static Month month(String name) {
        return Arrays.stream(Month.values())
                .filter(month -> month.name().startsWith(name))
                .findFirst()
                .orElseThrow(() -> new DateTimeException("No month is called " + name));
    }

    /** A date without a day stands for the first of its month. */
    private static int number(Matcher parts, int group) {
        return parts.group(group) == null ? 1 : Integer.parseInt(parts.group(group));
    }

    private static String tidy(String cell) {
        return cell.length() > LONGEST
                ? ""
                : Normalizer.normalize(cell, Normalizer.Form.NFKC).strip().toUpperCase(Locale.ROOT);
    }
}
