package dev.tickweave.venues.protocol;

import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.core.settings.SettingException;
import dev.tickweave.core.settings.Settings;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;

/** Reads the symbols to record from a venue's setting. */
public final class Symbols {
    /** Binance's limit on the streams of one socket. */
    public static final int MOST = 1_024;

    private static final Pattern SYMBOL = Pattern.compile("[\\p{L}\\p{N}^][\\p{L}\\p{N}._=&^/-]{0,39}");

    private Symbols() {}

    /** Those of a venue whose symbols are taken just as they are given. */
    public static List<Instrument> from(Settings settings, String venue, String fallback) {
        return from(settings, venue, fallback, MOST, symbol -> new Instrument(venue, symbol), "/");
    }

    /** Takes any spelling that the venue's naming rules know. */
    public static List<Instrument> from(Settings settings, Venue venue, String fallback, int most) {
        return from(settings, venue.name(), fallback, most, venue::instrument, ",");
    }

    private static List<Instrument> from(
            Settings settings,
            String venue,
            String fallback,
            int most,
            Function<String, Instrument> named,
            String barred) {
        String name = Hosts.variable(venue, "SYMBOLS");
        List<String> symbols = settings.list(name, fallback);
        if (symbols.isEmpty() || symbols.size() > most) {
            throw new SettingException(name + " has " + symbols.size() + " symbols; it must have 1 to " + most);
        }
        for (String symbol : symbols) {
            if (!SYMBOL.matcher(symbol).matches() || symbol.contains(barred)) {
                throw new SettingException(name + " has " + RefusedException.quote(symbol)
                        + "; it must be symbols separated by commas, such as " + fallback);
            }
        }
        return symbols.stream().map(named).distinct().toList();
    }
}
