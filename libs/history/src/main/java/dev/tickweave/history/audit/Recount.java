package dev.tickweave.history.audit;

import static java.util.Objects.requireNonNull;

import dev.tickweave.core.json.Decimals;
import dev.tickweave.core.market.IdKind;
import dev.tickweave.history.stores.RawColumns;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A candle worked out again from rows of trades or quotes, each given once. */
final class Recount {
    private final Map<String, BigDecimal> figures = new LinkedHashMap<>();

    /** Edges at which trades with no order among them have several prices. */
    private final Set<String> tied = new HashSet<>();

    private BigDecimal priceSum = BigDecimal.ZERO;
    private boolean sided = true;
    private long openPosition = Long.MAX_VALUE;
    private long closePosition = Long.MIN_VALUE;
    long first = Long.MAX_VALUE;
    long last = Long.MIN_VALUE;

    static long lastIdOf(StoredRow trade) {
        long id = trade.number("trade_id");
        return RawColumns.kindOf(trade.get("id_kind")) == IdKind.CONSECUTIVE
                ? id + trade.number("trade_count") - 1
                : id;
    }

    void add(StoredRow row) {
        BigDecimal price = row.decimal("price");
        boolean quote = row.get("trade_id") == null;
        boolean byTime = quote || RawColumns.kindOf(row.get("id_kind")) == IdKind.OPAQUE;
        long from = row.number(byTime ? "trade_time" : "trade_id");
        long to = byTime ? from : lastIdOf(row);
        first = Math.min(first, from);
        last = Math.max(last, to);
        if (!Boolean.FALSE.equals(row.get("sets_price"))) {
            edge("open", price, Long.compare(openPosition, from));
            edge("close", price, Long.compare(to, closePosition));
            openPosition = Math.min(openPosition, from);
            closePosition = Math.max(closePosition, to);
            figures.merge("high", price, BigDecimal::max);
            figures.merge("low", price, BigDecimal::min);
        } else if (row.decimal("quantity").signum() == 0) {
            return;
        }
        BigDecimal count = BigDecimal.valueOf(quote ? 1 : row.number("trade_count"));
        figures.merge("trade_count", count, BigDecimal::add);
        priceSum = priceSum.add(price.multiply(count));
        if (!quote) {
            BigDecimal quantity = row.decimal("quantity");
            figures.merge("volume", quantity, BigDecimal::add);
            figures.merge("quote_volume", price.multiply(quantity), BigDecimal::add);
            figures.merge(
                    "taker_buy_volume", "buy".equals(row.get("side")) ? quantity : BigDecimal.ZERO, BigDecimal::add);
            sided &= row.get("side") != null;
        }
    }

    boolean isOfTrades() {
        return figures.containsKey("volume");
    }

    boolean hasPrice() {
        return figures.containsKey("open");
    }

    /** {@code beyond} is positive if this price lies outside the edge so far, and zero if on it. */
    private void edge(String name, BigDecimal price, int beyond) {
        if (beyond > 0) {
            figures.put(name, price);
            tied.remove(name);
        } else if (beyond == 0 && price.compareTo(requireNonNull(figures.get(name))) != 0) {
            tied.add(name);
        }
    }

    Map<String, BigDecimal> figures() {
        Map<String, BigDecimal> all = new LinkedHashMap<>(figures);
        if (!figures.isEmpty()) {
            all.put("avg_price", divide(priceSum, "trade_count"));
        }
        if (isOfTrades()) {
            all.put("vwap", divide(requireNonNull(figures.get("quote_volume")), "volume"));
        }
        return all;
    }

    private BigDecimal divide(BigDecimal sum, String by) {
        return sum.divide(requireNonNull(figures.get(by)), Decimals.SCALE, RoundingMode.HALF_EVEN);
    }

    /** Each figure that {@code stored} gives otherwise, in words; empty if there is none. */
    String differences(Function<String, @Nullable Object> stored) {
        StringJoiner differences = new StringJoiner(", ");
        figures().forEach((name, figure) -> {
            String expected = Decimals.toPlain(Decimals.rounded(figure));
            Object value = stored.apply(name);
            String found = value instanceof BigDecimal decimal
                    ? Decimals.toPlain(Decimals.rounded(decimal))
                    : String.valueOf(value);
            if (!found.equals(expected) && !tied.contains(name) && (sided || !name.equals("taker_buy_volume"))) {
                differences.add(name + " " + found + " and not " + expected);
            }
        });
        return differences.toString();
    }
}
