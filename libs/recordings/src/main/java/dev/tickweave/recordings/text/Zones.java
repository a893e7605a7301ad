package dev.tickweave.recordings.text;

import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Time zones as people write them. The JDK's own names will not do: it reads EST as New York, an hour out in summer,
 * and picks one meaning of IST without a word.
 */
final class Zones {
    /** An offset, with or without GMT before it; a region; or an abbreviation. */
    static final String WRITTEN = "(?:GMT|UTC?|Z)? ?[+-]\\d[\\d:]*|[A-Za-z]+(?:/[\\w+-]+){1,2}|[A-Za-z]{1,5}\\b";

    private static final Pattern OFFSET = Pattern.compile("(?:GMT|UTC?|Z)? ?([+-])(\\d{1,2}):?(\\d\\d)?");
    private static final Set<String> AMBIGUOUS = Set.of("IST", "BST", "AST", "GST", "AMT", "ECT", "SST", "ACT");
    /** CST and PST have other meanings too, but RFC 822 settles them. */
    private static final Map<String, String> NAMED = byName(
            "Z Z UT UTC GMT WET",
            "-10 HST",
            "-09 AKST",
            "-08 PST AKDT",
            "-07 PDT MST",
            "-06 MDT CST",
            "-05 CDT EST",
            "-04 EDT",
            "-03 ADT BRT ART",
            "+01 CET MEZ WEST WAT",
            "+02 CEST MESZ EET SAST CAT",
            "+03 EEST MSK TRT EAT",
            "+05 PKT",
            "+07 ICT WIB",
            "+08 HKT SGT MYT PHT AWST",
            "+09 JST KST",
            "+09:30 ACST",
            "+10 AEST",
            "+10:30 ACDT",
            "+11 AEDT",
            "+12 NZST",
            "+13 NZDT",
            "America/New_York ET",
            "America/Chicago CT",
            "America/Denver MT",
            "America/Los_Angeles PT");

    private Zones() {}

    /** Null for a word that is no zone. Throws a {@link java.time.DateTimeException} for an impossible one. */
    static @Nullable ZoneId of(String written) {
        String name = written.toUpperCase(Locale.ROOT);
        Matcher offset = OFFSET.matcher(name);
        if (offset.matches()) {
            int sign = offset.group(1).equals("-") ? -1 : 1;
            int minutes = offset.group(3) == null ? 0 : Integer.parseInt(offset.group(3));
            return ZoneOffset.ofHoursMinutes(sign * Integer.parseInt(offset.group(2)), sign * minutes);
        }
        String id = written.contains("/") ? written : NAMED.get(name);
        return id == null ? null : ZoneId.of(id);
    }

    static boolean isAmbiguous(String written) {
        return AMBIGUOUS.contains(written.toUpperCase(Locale.ROOT));
    }

    private static Map<String, String> byName(String... zonesAndNames) {
        Map<String, String> zones = new HashMap<>();
        for (String line : zonesAndNames) {
            String[] words = line.split(" ", -1);
            for (int i = 1; i < words.length; i++) {
                zones.put(words[i], words[0]);
            }
        }
        return Map.copyOf(zones);
    }
}
