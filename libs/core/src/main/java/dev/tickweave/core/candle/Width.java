package dev.tickweave.core.candle;

import dev.tickweave.core.refusal.Refusal;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.core.time.Micros;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** The widths that a candle can have, narrowest first. Each divides a day, and windows are aligned to the epoch. */
public enum Width {
    M1(1),
    M3(3),
    M5(5),
    M15(15),
    M30(30),
    H1(60),
    H2(120),
    H4(240),
    H6(360),
    H8(480),
    H12(720),
    D1(1_440);

    public static final List<Width> ALL = List.of(values());

    private static final Map<String, Width> BY_LABEL =
            ALL.stream().collect(Collectors.toUnmodifiableMap(Width::label, width -> width));

    private final long micros;
    private final String label;

    Width(int minutes) {
        micros = minutes * Micros.MINUTE;
        label = micros == Micros.DAY ? "1d" : micros >= Micros.HOUR ? micros / Micros.HOUR + "h" : minutes + "m";
    }

    /** Reads a label; {@code field} names it in a refusal. {@code 1M} is refused, since venues mean a month by it. */
    public static Width parse(String field, String text) {
        return named(text)
                .orElseThrow(() -> Refusal.BAD_VALUE.because(
                        field + " " + RefusedException.quote(text) + " is not one of " + labels(ALL)));
    }

    public static Optional<Width> named(String label) {
        return Optional.ofNullable(BY_LABEL.get(label.endsWith("M") ? label : label.toLowerCase(Locale.ROOT)));
    }

    public static Optional<Width> ofMicros(long micros) {
        return ALL.stream().filter(width -> width.micros == micros).findFirst();
    }

    /** Such as {@code 1m, 5m, 1h}. */
    public static String labels(Collection<Width> widths) {
        return widths.stream().sorted().map(Width::label).collect(Collectors.joining(", "));
    }

    public String label() {
        return label;
    }

    public long micros() {
        return micros;
    }

    /** The start of the window that holds this time. */
    public long floor(long timeMicros) {
        return Micros.floor(timeMicros, micros);
    }

    /** The start of the first window at or after this time. */
    public long ceiling(long timeMicros) {
        return floor(timeMicros + micros - 1);
    }

    /** Whether a whole number of these windows make up one of the other width. */
    public boolean divides(Width other) {
        return other.micros % micros == 0;
    }
}
