package dev.tickweave.core.market;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What the usual spellings of a symbol say: {@code BTCUSDT}, {@code XBT/USD}, {@code BTC-USDT-SWAP}, {@code BTCUSD_PERP}
 * or ccxt's {@code BTC/USDT:USDT}. Each venue adds what only it knows.
 *
 * @param quote null where the symbol does not show one
 */
public record SymbolName(String base, @Nullable String quote, InstrumentKind kind) {
    /** Longer names come before the names they end with. */
    private static final List<String> QUOTES = List.of(
            "FDUSD", "USDT", "USDC", "BUSD", "TUSD", "USDP", "USD1", "USD", "BTC", "ETH", "BNB", "EUR", "GBP", "TRY",
            "BRL", "JPY", "AUD", "ARS", "MXN", "PLN", "ZAR", "UAH", "DAI", "XRP", "TRX", "SOL", "DOGE");

    /** A contract's name is split at these alone, so that STETH-PERP is not ST in ETH. */
    private static final List<String> CONTRACT_QUOTES = List.of("USDT", "USDC", "BUSD", "USD");

    private static final Map<String, String> USUAL_NAMES = Map.of("XBT", "BTC", "XDG", "DOGE");
    private static final Pattern SEPARATOR = Pattern.compile("[-/_:]");
    private static final Pattern PERPETUAL = Pattern.compile("(.+?)(?:[-_]?PERP|[-_]PERPETUAL|-SWAP)");
    private static final String EXPIRY = "[-_](?:\\d{6}|\\d{8}|\\d{1,2}[A-Z]{3}\\d\\d|\\d\\d[FGHJKMNQUVXZ]\\d\\d)";
    private static final Pattern FUTURE = Pattern.compile("(.+?)(?:" + EXPIRY + "|(?<=USD)[FGHJKMNQUVXZ]\\d\\d)");
    private static final Pattern OPTION = Pattern.compile("(.+?)" + EXPIRY + "-[\\dD.]+-[CP]");
    private static final Pattern SETTLED = Pattern.compile("([^/]+/[^:]+):.+");
    private static final Pattern MULTIPLE = Pattern.compile("^10{3,}(?=[A-Z])");

    public static SymbolName of(String symbol) {
        return of(symbol, QUOTES);
    }

    /** Reads a symbol that has no separator by these quote currencies, each given before those that it ends with */
    public static SymbolName of(String symbol, List<String> quotes) {
        String name = symbol.toUpperCase(Locale.ROOT);
        for (Map.Entry<Pattern, InstrumentKind> form : List.of(
                Map.entry(OPTION, InstrumentKind.OPTION),
                Map.entry(FUTURE, InstrumentKind.FUTURE),
                Map.entry(PERPETUAL, InstrumentKind.PERPETUAL),
                Map.entry(SETTLED, InstrumentKind.PERPETUAL))) {
            Matcher contract = form.getKey().matcher(name);
            if (contract.matches()) {
                return split(contract.group(1), quotes.equals(QUOTES) ? CONTRACT_QUOTES : quotes, form.getValue());
            }
        }
        return split(name, quotes, InstrumentKind.SPOT);
    }

    /** What headlines call the base: {@code PEPE} for a contract on {@code 1000PEPE}. */
    public static String assetOf(String base) {
        return MULTIPLE.matcher(base).replaceFirst("");
    }

    /** The base and quote with this between them. */
    public String pair(String separator) {
        return quote == null ? base : base + separator + quote;
    }

    private static SymbolName split(String pair, List<String> quotes, InstrumentKind kind) {
        String[] parts = SEPARATOR.split(pair, -1);
        if (parts.length > 1 && !parts[0].isEmpty()) {
            return new SymbolName(usual(parts[0]), parts[1].isEmpty() ? null : usual(parts[1]), kind);
        }
        // DOTUSD is DOT in USD, not DO in TUSD: a two-letter asset is the last resort.
        for (int shortestBase : new int[] {3, 1}) {
            for (String quote : quotes) {
                if (pair.endsWith(quote) && pair.length() - quote.length() >= shortestBase) {
                    return new SymbolName(usual(pair.substring(0, pair.length() - quote.length())), usual(quote), kind);
                }
            }
        }
        return new SymbolName(usual(pair), null, kind);
    }

    private static String usual(String currency) {
        return USUAL_NAMES.getOrDefault(currency, currency);
    }
}
