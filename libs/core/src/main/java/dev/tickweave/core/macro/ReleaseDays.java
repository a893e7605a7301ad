package dev.tickweave.core.macro;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.MonthDay;
import java.time.YearMonth;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** The release days of the reports that follow no rule, as {@code release-days.txt} lists them. */
final class ReleaseDays {
    private static final LocalTime USUAL_HOUR = LocalTime.of(8, 30);
    private static final String QUARTERLY_REPORT = "gdp";
    private static final Map<Key, LocalDateTime> LISTED = load();

    private record Key(String report, YearMonth month) {}

    private ReleaseDays() {}

    /** When, in New York, the report gave the period that holds this date; empty outside the listed years. */
    static Optional<LocalDateTime> of(String report, LocalDate date) {
        return Optional.ofNullable(LISTED.get(new Key(report, YearMonth.from(date))));
    }

    private static Map<Key, LocalDateTime> load() {
        Map<Key, LocalDateTime> listed = new HashMap<>();
        try (InputStream in =
                requireNonNull(ReleaseDays.class.getResourceAsStream("/dev/tickweave/core/macro/release-days.txt"))) {
            new String(in.readAllBytes(), UTF_8)
                    .lines()
                    .filter(line -> !line.isBlank() && !line.startsWith("#"))
                    .forEach(line -> addYear(line.split(" +", -1), listed));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return listed;
    }

    private static void addYear(String[] words, Map<Key, LocalDateTime> listed) {
        String report = words[0];
        int monthsEach = report.equals(QUARTERLY_REPORT) ? 3 : 1;
        for (int i = 0; i < (words.length - 2) * monthsEach; i++) {
            YearMonth month = YearMonth.of(Integer.parseInt(words[1]), i + 1);
            String[] dayAndHour = words[2 + i / monthsEach].split("@", -1);
            LocalDate day = MonthDay.parse("--" + dayAndHour[0]).atYear(month.getYear());
            listed.put(
                    new Key(report, month),
                    day.plusYears(day.isAfter(month.atEndOfMonth()) ? 0 : 1)
                            .atTime(dayAndHour.length > 1 ? LocalTime.parse(dayAndHour[1]) : USUAL_HOUR));
        }
    }
}
