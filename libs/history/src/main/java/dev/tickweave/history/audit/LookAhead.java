package dev.tickweave.history.audit;

import static java.util.Objects.requireNonNull;

import dev.tickweave.core.json.Decimals;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.table.Tables;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** Finds trades and candles that carry news or macro values from their future. */
final class LookAhead {
    private static final long NEVER = Long.MAX_VALUE;

    private final Findings findings;
    private final Map<Object, Long> articlesKnown = new HashMap<>();
    private final NavigableMap<Long, Long> articlesByTime = new TreeMap<>();
    /** From an indicator and a value to when it first had that value. */
    private final Map<List<String>, Long> valuesKnown = new HashMap<>();

    private final Map<String, Long> snapshotsKnown = new HashMap<>();

    LookAhead(Snapshot lake, Findings findings) {
        this.findings = findings;
        lake.read(Tables.NEWS, null, row -> {
            articlesKnown.put(requireNonNull(row.get("news_id")), row.number("known_at"));
            articlesByTime.merge(row.number("known_at"), 1L, Long::sum);
        });
        lake.read(
                Tables.MACRO,
                null,
                row -> valuesKnown.merge(
                        List.of(String.valueOf(row.get("indicator")), Decimals.toPlain(row.decimal("value"))),
                        row.number("known_at"),
                        Math::min));
    }

    void checkTrade(StoredRow trade) {
        long time = trade.number("trade_time");
        Object article = trade.get("news_id");
        if (article != null && articlesKnown.getOrDefault(article, NEVER) > time) {
            findings.differs(
                    "enriched_trades",
                    "look-ahead: " + name(trade) + " carries article " + article + ", which was not known then");
        }
        if (macroKnown(trade) > time) {
            findings.differs(
                    "enriched_trades", "look-ahead: " + name(trade) + " carries a macro value that was not known then");
        }
    }

    void checkCandle(Window window, StoredRow candle) {
        long known = articlesByTime.subMap(window.startMicros(), window.endMicros()).values().stream()
                .mapToLong(count -> count)
                .sum();
        if (candle.number("news_count") > known || macroKnown(candle) > window.startMicros()) {
            findings.differs(
                    "candles", "look-ahead: " + window + " carries news or a macro value that was not known then");
        }
    }

    private long macroKnown(StoredRow row) {
        if (!(row.get("macro") instanceof String json)) {
            return Long.MIN_VALUE;
        }
        return snapshotsKnown.computeIfAbsent(
                json,
                unused -> Json.readStored(json).properties().stream()
                        .mapToLong(value -> valuesKnown.getOrDefault(
                                List.of(
                                        value.getKey(),
                                        Decimals.toPlain(value.getValue().decimalValue())),
                                NEVER))
                        .max()
                        .orElse(Long.MIN_VALUE));
    }

    private static String name(StoredRow trade) {
        return trade.instrument() + " trade " + trade.get("trade_id");
    }
}
