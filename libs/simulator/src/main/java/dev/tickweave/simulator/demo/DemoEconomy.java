package dev.tickweave.simulator.demo;

import dev.tickweave.core.macro.Frequency;
import dev.tickweave.core.macro.MacroValue;
import dev.tickweave.core.time.Micros;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.List;

/** Made-up values of FRED's best-known series. */
final class DemoEconomy {
    private record Series(String id, Frequency frequency, double level, double step, double growth, int scale) {}

    private static final LocalDate START = LocalDate.of(2025, 1, 1);
    private static final int MONTHS_SHOWN = 12;
    private static final int OCTAVES = 7;
    private static final List<Series> SERIES = List.of(
            new Series("FEDFUNDS", Frequency.MONTHLY, 4.1, 0.05, 0, 2),
            new Series("DGS10", Frequency.DAILY, 4.25, 0.035, 0, 2),
            new Series("CPIAUCSL", Frequency.MONTHLY, 319, 0.2, 0.7, 3),
            new Series("UNRATE", Frequency.MONTHLY, 4.2, 0.08, 0, 1));

    private final Noise noise;

    DemoEconomy(Noise noise) {
        this.noise = noise;
    }

    List<String> indicators() {
        return SERIES.stream().map(Series::id).toList();
    }

    /** The last year's values that are known at this time, oldest first; none for a series we do not have. */
    List<MacroValue> known(String indicator, long nowMicros) {
        LocalDate today = Micros.toDate(nowMicros);
        return SERIES.stream()
                .filter(series -> series.id().equals(indicator))
                .flatMap(series -> today.minusMonths(MONTHS_SHOWN)
                        .datesUntil(today)
                        .filter(day -> startsPeriod(series, day))
                        .map(day -> MacroValue.estimated(indicator, day, value(series, day), series.frequency())))
                .filter(value -> value.knownMicros() <= nowMicros)
                .toList();
    }

    private static boolean startsPeriod(Series series, LocalDate day) {
        return series.frequency() == Frequency.MONTHLY
                ? day.getDayOfMonth() == 1
                : day.getDayOfWeek().compareTo(DayOfWeek.FRIDAY) <= 0;
    }

    private BigDecimal value(Series series, LocalDate day) {
        double periods = (double)
                (series.frequency() == Frequency.MONTHLY
                        ? START.until(day).toTotalMonths()
                        : day.toEpochDay() - START.toEpochDay());
        double wander = noise.fork(series.id()).walk(periods, OCTAVES);
        return BigDecimal.valueOf(series.level() + series.growth() * periods + series.step() * wander)
                .setScale(series.scale(), RoundingMode.HALF_EVEN);
    }
}
