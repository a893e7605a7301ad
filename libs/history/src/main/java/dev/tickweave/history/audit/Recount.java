package dev.tickweave.history.audit;

import static java.util.Objects.requireNonNull;

import dev.tickweave.core.json.Decimals;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A candle worked out again from rows of trades or quotes, each given once. */
final class Recount {
    private final Map<String, BigDecimal> figures = new LinkedHashMap<>();
    private BigDecimal priceSum = BigDecimal.ZERO;
    private boolean sided = true;
    long first = Long.MAX_VALUE;
    long last = Long.MIN_VALUE;

    void add(StoredRow row) {
        BigDecimal price = row.decimal("price");
        boolean quote = row.get("trade_id") == null;
        long count = quote ? 1 : row.number("trade_count");
        long position = row.number(quote ? "trade_time" : "trade_id");
        if (position < first) {
            first = position;
            figures.put("open", price);
        }
        if (position + count - 1 >= last) {
            last = position + count - 1;
            figures.put("close", price);
        }
        figures.merge("high", price, BigDecimal::max);
        figures.merge("low", price, BigDecimal::min);
        figures.merge("trade_count", BigDecimal.valueOf(count), BigDecimal::add);
        priceSum = priceSum.add(price.multiply(BigDecimal.valueOf(count)));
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

    Map<String, BigDecimal> figures() {
        Map<String, BigDecimal> all = new LinkedHashMap<>(figures);
        all.put("avg_price", divide(priceSum, "trade_count"));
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
            if (!found.equals(expected) && (sided || !name.equals("taker_buy_volume"))) {
                differences.add(name + " " + found + " and not " + expected);
            }
        });
        return differences.toString();
    }
}
