package dev.tickweave.recordings;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tickweave.core.refusal.Refusal;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.recordings.text.Dates;
import dev.tickweave.recordings.text.Text;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Candles in JSON: arrays of values, objects, an array for each column, or Kraken's OHLC reply. */
final class JsonCandles {
    private static final int TELLING_ROWS = 100;
    private static final int LEAST_COLUMNS = 5;

    /** Where replies and exports keep their list. */
    private static final List<String> LISTS = List.of("data", "candles", "klines", "ohlcv");

    private record Waiting(long line, List<String> cells) {}

    private final Text text;
    private final RecordCollector collector;
    private final Dates dates;
    private final Map<List<String>, Optional<CandleTable>> byKeys = new LinkedHashMap<>();
    private final List<Waiting> firstArrays = new ArrayList<>();
    private @Nullable CandleTable arrays;

    JsonCandles(Text text, RecordCollector collector) {
        this.text = text;
        this.collector = collector;
        dates = new Dates(text);
    }

    /** Whether a line is one candle, as an array of its values. */
    static boolean isRow(String line) {
        return line.matches("\\[[^\\[\\]{]*]")
                && CandleLayout.isCandle(
                        List.of(line.replaceAll("[\\[\\]\"\\s]", "").split(",", -1)));
    }

    /** Says whether the value was a candle or a list of them. */
    boolean take(JsonNode json) {
        if (json.isArray()) {
            return takeArray(cells(json));
        }
        return json.isObject() && (takeKraken(json.path("result")) || takeList(json) || takeObject(json));
    }

    void finish() {
        if (!firstArrays.isEmpty()) {
            openArrays();
        }
        Optional.ofNullable(arrays).ifPresent(CandleTable::finish);
        byKeys.values().forEach(table -> table.ifPresent(CandleTable::finish));
    }

    private boolean takeArray(List<String> cells) {
        if (arrays != null) {
            arrays.add(cells, true);
            return true;
        }
        if (firstArrays.isEmpty() && !CandleLayout.isCandle(cells)) {
            return false;
        }
        firstArrays.add(new Waiting(text.line(), cells));
        if (firstArrays.size() == TELLING_ROWS) {
            openArrays();
        }
        return true;
    }

    private void openArrays() {
        CandleTable table = table(
                CandleLayout.shown(firstArrays.stream().map(Waiting::cells).toList()), null);
        for (Waiting row : firstArrays) {
            text.startItem(row.line());
            table.add(row.cells(), true);
        }
        firstArrays.clear();
        arrays = table;
    }

    private boolean takeObject(JsonNode json) {
        // A ticker has the day's open, high and low beside its last price, and a socket's frame has an event type.
        if (json.has("price") || json.has("last") || json.has("e") || !hasHigh(json)) {
            return false;
        }
        List<String> keys = json.propertyStream().map(Map.Entry::getKey).toList();
        if (json.valueStream().filter(JsonNode::isArray).count() >= LEAST_COLUMNS) {
            return takeColumns(keys, json.valueStream().map(JsonCandles::cells).toList());
        }
        List<String> cells = cells(json);
        Optional<CandleTable> table = byKeys.computeIfAbsent(
                keys, unused -> CandleLayout.named(keys, cells).map(layout -> table(layout, null)));
        table.ifPresent(candles -> candles.add(cells, true));
        return table.isPresent();
    }

    /** Each key holds a column. */
    private boolean takeColumns(List<String> keys, List<List<String>> columns) {
        List<List<String>> rows = IntStream.range(
                        0, columns.stream().mapToInt(List::size).max().orElse(0))
                .mapToObj(row -> columns.stream()
                        .map(column -> row < column.size() ? column.get(row) : "")
                        .toList())
                .toList();
        Optional<CandleLayout> layout = rows.isEmpty() ? Optional.empty() : CandleLayout.named(keys, rows.get(0));
        layout.map(found -> table(found, null)).ifPresent(table -> {
            rows.forEach(row -> table.add(row, true));
            table.finish();
        });
        return layout.isPresent();
    }

    private boolean takeList(JsonNode json) {
        JsonNode list = LISTS.stream()
                .map(json::path)
                .filter(JsonNode::isArray)
                .findFirst()
                .orElse(null);
        if (list == null) {
            return false;
        }
        // A socket's frame also has a list, of running candles.
        if (Stream.of("topic", "channel", "arg", "type").anyMatch(json::has) || list.isEmpty() || !take(list.get(0))) {
            return false;
        }
        for (int row = 1; row < list.size(); row++) {
            if (!take(list.get(row))) {
                throw Refusal.BAD_VALUE.because(
                        RefusedException.quote(list.get(row).toString()) + " is no candle");
            }
        }
        return true;
    }

    /** The candles after the one that {@code last} names are still forming. */
    private boolean takeKraken(JsonNode result) {
        boolean found = false;
        for (Map.Entry<String, JsonNode> pair : result.properties()) {
            List<String> first = cells(pair.getValue().path(0));
            if (result.has("last") && CandleLayout.isCandle(first)) {
                CandleTable table = table(CandleLayout.shown(List.of(first)), pair.getKey());
                pair.getValue()
                        .forEach(row -> table.add(
                                cells(row),
                                row.path(0).asLong() <= result.path("last").asLong()));
                table.finish();
                found = true;
            }
        }
        return found;
    }

    private CandleTable table(CandleLayout layout, @Nullable String symbol) {
        return new CandleTable(layout, symbol, dates::toIso, (field, cell) -> cell, text, collector);
    }

    private static boolean hasHigh(JsonNode json) {
        return json.propertyStream()
                .map(Map.Entry::getKey)
                .anyMatch(key -> key.equals("h") || key.toLowerCase(Locale.ROOT).contains("high"));
    }

    private static List<String> cells(JsonNode json) {
        return json.valueStream()
                .map(value -> value.isContainerNode() ? value.toString() : value.asText())
                .toList();
    }
}
