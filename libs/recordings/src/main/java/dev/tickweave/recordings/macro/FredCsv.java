package dev.tickweave.recordings.macro;

import dev.tickweave.core.json.Decimals;
import dev.tickweave.core.macro.MacroValue;
import dev.tickweave.core.refusal.Refusal;
import dev.tickweave.core.refusal.RefusedException;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** FRED's CSV: a date, then a column for each series. It holds today's revision and no release dates. */
public final class FredCsv {
    /** ALFRED, the vintage archive, heads a column with the series and the day on which it looked like that. */
    private static final Pattern VINTAGE = Pattern.compile("(.+)_((?:19|20)\\d\\d)(\\d\\d)(\\d\\d)");

    private record Heading(
            String indicator, Series series, @Nullable LocalDate vintage) {}

    private final List<Heading> headings;
    private long missing;

    /** For the value columns with these headings. */
    public FredCsv(List<String> columns, Consumer<MacroValue> out) {
        headings = columns.stream().map(column -> heading(column, out)).toList();
    }

    /** Reads what the download link answers for one series, which for an unknown id is a web page. */
    public static List<MacroValue> readDownload(String series, String body) {
        List<String[]> rows = body.replace("\uFEFF", "")
                .lines()
                .filter(line -> !line.isBlank())
                .map(line -> line.replace("\"", "").split(",", -1))
                .toList();
        List<String> header = rows.isEmpty()
                ? List.of("")
                : Arrays.stream(rows.get(0))
                        .map(name -> name.strip().toUpperCase(Locale.ROOT))
                        .toList();
        int column = header.indexOf(series);
        if (!isDateHeading(header.get(0)) || column < 1) {
            throw Refusal.BAD_VALUE.because("the reply is not a CSV of that series; check its id");
        }
        List<MacroValue> values = new ArrayList<>();
        FredCsv csv = new FredCsv(List.of(series), values::add);
        for (String[] row : rows.subList(1, rows.size())) {
            if (row.length != header.size()) {
                throw Refusal.BAD_VALUE.because(
                        "the row " + RefusedException.quote(String.join(",", row)) + " does not fit the header");
            }
            csv.add(row[0].strip(), List.of(row[column]));
        }
        csv.finish();
        return values;
    }

    /** Both headers: {@code DATE} until December 2024 and {@code observation_date} since. */
    public static boolean isDateHeading(String name) {
        return name.equalsIgnoreCase("observation_date") || name.equalsIgnoreCase("date");
    }

    /** Whether a cell says that there is no value, which is never the same as zero. */
    public static boolean isMissing(String value) {
        return Observation.isMissing(value);
    }

    /** Takes one row: an ISO date, and a plain number or a missing mark for each column. */
    public void add(String date, List<String> values) {
        LocalDate day = Observation.day("date", date);
        for (int i = 0; i < headings.size(); i++) {
            Heading heading = headings.get(i);
            if (isMissing(values.get(i))) {
                missing++;
            } else {
                BigDecimal value = Decimals.parse(heading.indicator(), values.get(i));
                heading.series().add(new Observation(day, value, heading.vintage(), null));
            }
        }
    }

    /** Passes on what was held back, and says how many cells had no value. */
    public long finish() {
        headings.forEach(heading -> heading.series().flush());
        return missing;
    }

    private static Heading heading(String column, Consumer<MacroValue> out) {
        String name = column.strip().toUpperCase(Locale.ROOT);
        Matcher vintage = VINTAGE.matcher(name);
        if (!vintage.matches()) {
            return new Heading(name, new Series(name, out), null);
        }
        LocalDate day = Observation.day("vintage", vintage.replaceFirst("$2-$3-$4"));
        return new Heading(vintage.group(1), new Series(vintage.group(1), out), day);
    }
}
