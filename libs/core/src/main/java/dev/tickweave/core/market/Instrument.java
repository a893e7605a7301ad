package dev.tickweave.core.market;

import dev.tickweave.core.json.Fields;
import dev.tickweave.core.refusal.Refusal;
import dev.tickweave.core.refusal.RefusedException;
import java.util.Locale;

/** A venue and its symbol. Venues are lower case and symbols upper case. */
public record Instrument(String venue, String symbol) {
    /** The venue of a record that names none. */
    public static final String DEFAULT_VENUE = "binance";

    private static final int LONGEST_NAME = 64;

    public Instrument {
        venue = checked("venue", venue.toLowerCase(Locale.ROOT));
        symbol = checked("symbol", symbol.toUpperCase(Locale.ROOT));
    }

    /** What is being priced: {@code BTC} for {@code BTCUSDT}, {@code XBT/USD} and {@code BTCUSD_PERP}. It ties the instrument to news. */
    public String asset() {
        return SymbolName.assetOf(SymbolName.of(symbol).base());
    }

    /** The Kafka key of this instrument's records. */
    public String key() {
        return venue + ':' + symbol;
    }

    private static String checked(String field, String name) {
        if (name.isEmpty()) {
            throw Fields.missing(field);
        }
        boolean plain = name.length() <= LONGEST_NAME;
        for (int i = 0; plain && i < name.length(); i++) {
            plain = !Character.isISOControl(name.charAt(i));
        }
        if (!plain) {
            throw Refusal.BAD_VALUE.because(field + " " + RefusedException.quote(name) + " is longer than "
                    + LONGEST_NAME + " characters or holds a control character");
        }
        return name;
    }
}
