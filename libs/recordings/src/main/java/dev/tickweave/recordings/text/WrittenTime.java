package dev.tickweave.recordings.text;

import java.text.Normalizer;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A written date and time, taken apart. The clock may stand anywhere, as in {@code Mon Jan 15 09:30:00 UTC 2024}.
 *
 * @param day what is left without the weekday, the clock and the zone, in capitals
 * @param clock such as {@code 09:30} or {@code 21:30:00.5}, as precise as it was written
 * @param zone the word after the clock, if it is or may be a zone
 */
record WrittenTime(
        String day,
        @Nullable DayOfWeek weekday,
        @Nullable String clock,
        @Nullable String zone) {

    private static final int LONGEST = 100;
    private static final Pattern SPACES = Pattern.compile("\\s+");
    private static final Pattern REMARK = Pattern.compile(" ?\\(([^()]*)\\)$|\\[([^\\[\\]]*)]$");
    private static final Pattern BASIC_ISO = Pattern.compile("^(\\d{8}T\\d\\d)(\\d\\d)(\\d\\d)(?!\\d)");
    private static final Pattern CLOCK = Pattern.compile("(?i)(?:^|(?: at| um| à| [-|@])?,? |(?<=\\d)T)"
            + "(\\d{1,2})(:\\d\\d(?::\\d\\d(?:[.,]\\d+)?)?)(?![\\d:]) ?(?:([AP])\\.?M\\b\\.?)? ?(" + Zones.WRITTEN
            + ")?");
    private static final Pattern WEEKDAY = Pattern.compile("(MON|TUE|WED|THU|FRI|SAT|SUN)[A-Z]*\\.?,? ?");
    /** A weekday in any language: a word and a comma, before a whole date. */
    private static final Pattern LEADING_WORD = Pattern.compile("^[\\p{L}-]+\\.?, ?(?=\\d{1,2}\\D)");

    private static final Pattern FILLER =
            Pattern.compile("(?<=\\d)(?:ST|ND|RD|TH|ER)\\b| (?:OF|DE)(?= )|^[ ,]+|[ ,日]+$");

    /** Throws a {@link java.time.DateTimeException} for an impossible zone. */
    static WrittenTime of(String cell) {
        String text = cell.length() > LONGEST
                ? ""
                : SPACES.matcher(Normalizer.normalize(cell, Normalizer.Form.NFKC))
                        .replaceAll(" ")
                        .strip();
        String zone = null;
        Matcher remark = REMARK.matcher(text);
        if (remark.find()) {
            zone = Objects.requireNonNullElse(remark.group(1), remark.group(2));
            text = text.substring(0, remark.start());
        }
        text = BASIC_ISO.matcher(text).replaceFirst("$1:$2:$3");
        Matcher clock = CLOCK.matcher(text);
        if (!clock.find()) {
            return withDay(text, null, zone);
        }
        String word = clock.group(4);
        boolean zoned = word != null && (Zones.of(word) != null || Zones.isAmbiguous(word));
        String rest = text.substring(word == null || zoned ? clock.end() : clock.start(4));
        return withDay(text.substring(0, clock.start()) + " " + rest.strip(), clockOf(clock), zoned ? word : zone);
    }

    /** ISO 8601 for this clock on that day, or null if the zone is not known. A time with no zone is UTC. */
    @Nullable
    String on(LocalDate date) {
        ZoneId region = zone == null ? ZoneOffset.UTC : Zones.of(zone);
        if (region == null) {
            return null;
        }
        if (clock == null) {
            return date.toString();
        }
        // Of the two meanings of an hour that the clocks repeat, the later cannot look ahead.
        ZoneOffset offset = date.atTime(LocalTime.parse(clock))
                .atZone(region)
                .withLaterOffsetAtOverlap()
                .getOffset();
        return date + "T" + clock + offset;
    }

    private static WrittenTime withDay(String text, @Nullable String clock, @Nullable String zone) {
        String day = FILLER.matcher(text.toUpperCase(Locale.ROOT)).replaceAll("");
        Matcher weekday = WEEKDAY.matcher(day);
        if (!weekday.lookingAt()) {
            return new WrittenTime(LEADING_WORD.matcher(day).replaceFirst(""), null, clock, zone);
        }
        DayOfWeek named = Arrays.stream(DayOfWeek.values())
                .filter(each -> each.name().startsWith(weekday.group(1)))
                .findFirst()
                .orElseThrow();
        return new WrittenTime(day.substring(weekday.end()), named, clock, zone);
    }

    private static String clockOf(Matcher parts) {
        int hour = Integer.parseInt(parts.group(1));
        if (parts.group(3) != null && hour <= 12) {
            hour = hour % 12 + (parts.group(3).equalsIgnoreCase("P") ? 12 : 0);
        }
        return (hour < 10 ? "0" : "") + hour + parts.group(2).replace(',', '.');
    }
}
