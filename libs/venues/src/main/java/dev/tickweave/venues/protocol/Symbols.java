package dev.tickweave.venues.protocol;

import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.core.settings.SettingException;
import dev.tickweave.core.settings.Settings;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** Reads the symbols to record from a venue's setting. */
public final class Symbols {
    /** Binance's limit on the streams of one socket. */
    private static final int MOST = 1_024;

    private static final Pattern SYMBOL = Pattern.compile("[\\p{L}\\p{N}^][\\p{L}\\p{N}._=&^-]{0,39}");

    private Symbols() {}

    public static List<Instrument> from(Settings settings, String venue, String fallback) {
        String name = "TICKWEAVE_" + venue.toUpperCase(Locale.ROOT) + "_SYMBOLS";
        List<String> symbols = settings.list(name, fallback);
        if (symbols.isEmpty() || symbols.size() > MOST) {
            throw new SettingException(name + " has " + symbols.size() + " symbols; it must have 1 to " + MOST);
        }
        for (String symbol : symbols) {
            if (!SYMBOL.matcher(symbol).matches()) {
                throw new SettingException(name + " has " + RefusedException.quote(symbol)
                        + "; it must be symbols separated by commas, such as " + fallback);
            }
        }
        return symbols.stream()
                .map(symbol -> new Instrument(venue, symbol))
                .distinct()
                .toList();
    }
}
