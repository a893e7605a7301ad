package dev.tickweave.core.market;

import dev.tickweave.core.json.Fields;
import dev.tickweave.core.refusal.Refusal;
import dev.tickweave.core.refusal.RefusedException;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A venue and its symbol. Venues are lower case and symbols upper case. */
public record Instrument(String venue, String symbol) {
    /** The venue of a record that names none. */
    public static final String DEFAULT_VENUE = "binance";

    private static final int LONGEST_NAME = 64;
    private static final Pattern SEPARATOR = Pattern.compile("[-/_:]");
    /** Longer names come before the names they end with. */
    private static final List<String> QUOTE_CURRENCIES = List.of(
            "FDUSD", "USDT", "USDC", "BUSD", "TUSD", "USDP", "USD1", "USD", "BTC", "ETH", "BNB", "EUR", "GBP", "TRY",
            "BRL", "JPY", "AUD", "ARS", "MXN", "PLN", "ZAR", "UAH", "DAI", "XRP", "TRX", "SOL", "DOGE");

    public Instrument {
        venue = checked("venue", venue.toLowerCase(Locale.ROOT));
        symbol = checked("symbol", symbol.toUpperCase(Locale.ROOT));
    }

    /** What is being priced: {@code BTC} for both {@code BTCUSDT} and {@code BTC-USD}. */
    public String asset() {
        Matcher separator = SEPARATOR.matcher(symbol);
        if (separator.find() && separator.start() > 0) {
            return symbol.substring(0, separator.start());
        }
        // DOTUSD is DOT in USD, not DO in TUSD: a two-letter asset is the last resort.
        for (int shortestAsset : new int[] {3, 1}) {
            for (String quote : QUOTE_CURRENCIES) {
                if (symbol.endsWith(quote) && symbol.length() - quote.length() >= shortestAsset) {
                    return symbol.substring(0, symbol.length() - quote.length());
                }
            }
        }
        return symbol;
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
