package dev.tickweave.core.macro;

import dev.tickweave.core.time.Micros;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Brings the {@code known_at} of rows that were stored without the release schedules into line with them. */
public final class StoredTimes {
    /** The lag that version 0.1.0 gave the daily exchange rates. */
    private static final int EXCHANGE_RATE_LAG_DAYS = 9;

    private record Key(String indicator, LocalDate date, long knownMicros) {
        static Key of(MacroValue row) {
            return new Key(row.indicator(), row.date(), row.knownMicros());
        }
    }

    private StoredTimes() {}

    /**
     * The same rows in the same order, each with the time that it would be given today. No two of a period share a
     * time, sightings are left alone, and a second call changes nothing.
     */
    public static List<MacroValue> corrected(List<MacroValue> rows) {
        Set<Key> taken = new HashSet<>();
        rows.forEach(row -> taken.add(Key.of(row)));
        List<MacroValue> corrected = new ArrayList<>(rows);
        // Estimates go first, so that a dated release of the same moment comes just after, as in the enricher.
        for (boolean estimates : List.of(true, false)) {
            corrected.replaceAll(row -> (row.knownBy() == KnownBy.ESTIMATE) == estimates ? moved(row, taken) : row);
        }
        return corrected;
    }

    private static MacroValue moved(MacroValue row, Set<Key> taken) {
        taken.remove(Key.of(row));
        MacroValue moved = row.knownAt(todaysMicros(row));
        while (!taken.add(Key.of(moved))) {
            moved = moved.knownAt(moved.knownMicros() + 1);
        }
        return moved;
    }

    private static long todaysMicros(MacroValue row) {
        if (row.knownBy() == KnownBy.ESTIMATE) {
            return row.knownMicros() == plainLagMicros(row)
                    ? ReleaseSchedule.estimateMicros(row.indicator(), row.date(), row.frequency())
                    : row.knownMicros();
        }
        LocalDate day = Micros.toDate(row.knownMicros());
        return row.knownMicros() == MacroValue.endOf(day)
                ? MacroValue.released(row.indicator(), row.date(), row.value(), row.frequency(), day)
                        .knownMicros()
                : row.knownMicros();
    }

    /** An estimate with any other time has had it from a schedule, or from its source. */
    private static long plainLagMicros(MacroValue row) {
        Frequency frequency = row.frequency();
        boolean exchangeRate = frequency == Frequency.DAILY && row.indicator().startsWith("DEX");
        return Micros.startOf(frequency
                .endOfPeriod(row.date())
                .plusDays(exchangeRate ? EXCHANGE_RATE_LAG_DAYS : frequency.lagDays()));
    }
}
