package dev.tickweave.recordings.macro;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * FRED's transformations of a series. Each is a series of its own, or a change of 3.1% would revise a level of 308. It
 * is named as FRED's CSV heads it: {@code CPIAUCSL_PC1}.
 */
public enum Units {
    // The longer wording comes first, where one starts with another.
    PC1("percent change from year ago"),
    PCH("percent change"),
    CH1("change from year ago"),
    CHG("change"),
    PCA("compounded annual rate of change"),
    CCA("continuously compounded annual rate of change"),
    CCH("continuously compounded rate of change"),
    LOG("natural log");

    private final String wording;

    Units(String wording) {
        this.wording = wording;
    }

    /** By FRED's code or wording. Empty for the level, and for a mere unit such as "Percent". */
    public static Optional<Units> named(@Nullable String text) {
        String name = text == null ? "" : text.strip().toLowerCase(Locale.ROOT);
        return Arrays.stream(values())
                .filter(units -> units.name().equalsIgnoreCase(name) || name.startsWith(units.wording))
                .findFirst();
    }

    /** The name of a series in these units. */
    public static String seriesIn(String series, @Nullable String units) {
        return named(units)
                .map(found -> "_" + found.name())
                .filter(suffix -> !series.endsWith(suffix))
                .map(suffix -> series + suffix)
                .orElse(series);
    }

    /** The name without its transformation. */
    public static String level(String series) {
        int last = series.lastIndexOf('_');
        boolean transformed = last > 0
                && Arrays.stream(values()).anyMatch(units -> units.name().equals(series.substring(last + 1)));
        return transformed ? series.substring(0, last) : series;
    }
}
