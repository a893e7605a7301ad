package dev.tickweave.core.json;

import dev.tickweave.core.refusal.Refusal;
import dev.tickweave.core.refusal.RefusedException;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;

/** Enum constants as the lower-case words that topics and tables hold. */
public final class Labels {
    private Labels() {}

    public static String of(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }

    public static <E extends Enum<E>> E parse(String field, String text, E[] constants) {
        for (E constant : constants) {
            if (constant.name().equalsIgnoreCase(text)) {
                return constant;
            }
        }
        String allowed = Arrays.stream(constants).map(Labels::of).collect(Collectors.joining(", "));
        throw Refusal.BAD_VALUE.because(field + " " + RefusedException.quote(text) + " is not one of " + allowed);
    }
}
