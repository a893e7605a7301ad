package dev.tickweave.recordings.news;

import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A feed's dates: RFC 822 as outlets really write it, or ISO 8601. */
final class FeedDates {
    private static final Pattern RFC_822 = Pattern.compile(
            "(?:\\p{L}+,?\\s*)?(\\d{1,2})[ -]+(\\p{L}{3})\\p{L}*[ -]+"
                    + "(\\d{4}|\\d\\d)(?:\\s+(\\d{1,2}:\\d\\d(?::\\d\\d)?)\\s*(?:GMT|UTC?|Z)?([+-]\\d\\d:?\\d\\d|[A-Z]{3,4})?)?");

    /** The names that RFC 822 defines, and Europe's. Others, such as IST, mean several things. */
    private static final Map<String, Integer> ZONE_HOURS = Map.of(
            "EST", -5, "EDT", -4, "CST", -6, "CDT", -5, "MST", -7, "MDT", -6, "PST", -8, "PDT", -7, "CET", 1, "CEST",
            2);

    private static final DateTimeFormatter LOCAL = new DateTimeFormatterBuilder()
            .parseCaseInsensitive()
            .appendPattern("d MMM uuuu H:mm[:ss]")
            .toFormatter(Locale.ENGLISH)
            .withResolverStyle(ResolverStyle.STRICT);

    private FeedDates() {}

    /** An RFC 822 date as ISO 8601. Any other text is returned as it is, to be read or refused as a topic's time. */
    static String toIso(String text) {
        Matcher parts = RFC_822.matcher(text.strip().toUpperCase(Locale.ROOT));
        if (!parts.matches()) {
            return text;
        }
        String year = parts.group(3).length() == 2 ? "20" + parts.group(3) : parts.group(3);
        String local = String.join(" ", parts.group(1), parts.group(2), year, Objects.toString(parts.group(4), "0:00"));
        String zone = Objects.toString(parts.group(5), "Z");
        try {
            Integer hours = ZONE_HOURS.get(zone);
            ZoneOffset offset = hours == null ? ZoneOffset.of(zone) : ZoneOffset.ofHours(hours);
            return LocalDateTime.parse(local, LOCAL).toInstant(offset).toString();
        } catch (DateTimeException e) {
            return text;
        }
    }
}
