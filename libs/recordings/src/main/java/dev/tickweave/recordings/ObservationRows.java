package dev.tickweave.recordings;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.json.Fields;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.refusal.Refusal;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.recordings.macro.FredReply;
import dev.tickweave.recordings.macro.Units;
import dev.tickweave.recordings.text.Dates;
import dev.tickweave.recordings.text.Numbers;
import dev.tickweave.recordings.text.Text;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Macro values with a row each, from JSON or a table. A row may name its own series, units and release day, and the rows
 * of each series are then read as one reply of FRED's API.
 */
final class ObservationRows {
    /** FRED's own limit for one reply. Rows are held, since only all of them show whether they are vintages. */
    static final int MOST_HELD = 100_000;

    static final String DATE = "date";
    static final String VALUE = "value";
    static final String UNITS = "units";
    static final String RELEASED = FredReply.RELEASED;
    /** The names of a column that names the series, best first. */
    static final List<String> SERIES = List.of(
            "indicator",
            "series_id",
            "series",
            "series_code",
            "indicator_id",
            "indicator_code",
            "fred_id",
            "series_name",
            "indicator_name",
            "variable",
            "metric",
            "ticker",
            "symbol",
            "code",
            "id",
            "name");

    static final List<String> DAYS = List.of(DATE, RELEASED, FredReply.REALTIME_START, FredReply.REALTIME_END);

    private static final int MOST_SERIES = 10_000;
    private static final Set<String> OTHER_FIELDS = Set.of(VALUE, UNITS, "frequency");

    private record Held(long line, ObjectNode row) {}

    private final Text text;
    private final RecordCollector collector;
    private final Dates dates;
    private final ObjectNode window = Json.object();
    private final Map<String, List<Held>> held = new LinkedHashMap<>();
    private final Map<String, FredReply> streamed = new LinkedHashMap<>();
    private final Map<String, String> unitsOfSeries = new HashMap<>();
    private @Nullable String series;
    private @Nullable String units;
    private int heldRows;

    ObservationRows(Text text, RecordCollector collector, Dates dates) {
        this.text = text;
        this.collector = collector;
        this.dates = dates;
    }

    /** The field that a column stands for, in the words of FRED's API. */
    static String fieldFor(String column) {
        return switch (column) {
            case "observation_date", "period_start_date", "time_period" -> DATE;
            case "obs_value" -> VALUE;
            case "unit" -> UNITS;
            case "realtime_start_date", "release_date", "vintage_date", "vintage" -> RELEASED;
            case "realtime_end_date" -> FredReply.REALTIME_END;
            default -> column;
        };
    }

    /** Whether a JSON object is such a row. With a frequency and no series, it is a faulty topic record. */
    static boolean isRow(JsonNode json) {
        if (!json.has(DATE) && !json.has("observation_date")) {
            return false;
        }
        return (json.has(VALUE) || json.has(FredReply.REALTIME_START))
                && Stream.of("indicator", "price", "published_at").noneMatch(json::has)
                && (!json.has("frequency") || SERIES.stream().anyMatch(json::has));
    }

    /** Takes what a reply says for all its rows. */
    void inReply(JsonNode reply) {
        Fields fields = new Fields(reply);
        series = fields.optionalText("series_id");
        units = fields.optionalText(UNITS);
        Stream.of(FredReply.REALTIME_START, FredReply.REALTIME_END)
                .filter(fields::has)
                .forEach(name -> window.put(name, day(name, reply.path(name))));
    }

    void add(JsonNode written) {
        ObjectNode row = Json.object();
        written.properties().forEach(field -> row.set(fieldFor(field.getKey()), field.getValue()));
        String name = seriesOf(row);
        for (String field : row.propertyStream().map(Map.Entry::getKey).toList()) {
            if (!DAYS.contains(field) && !OTHER_FIELDS.contains(field)) {
                row.remove(field);
                unused(text, field);
            }
        }
        if (streamed.size() + held.size() > MOST_SERIES) {
            throw Refusal.TOO_LARGE.because("it is past the limit of " + MOST_SERIES + " series");
        }
        if (!row.has(FredReply.REALTIME_START) || row.has(RELEASED)) {
            streamed.computeIfAbsent(name, unused -> new FredReply(name, Json.object(), collector::macro))
                    .add(withIsoDays(row));
        } else if (++heldRows > MOST_HELD) {
            throw Refusal.TOO_LARGE.because("it is past the limit of " + MOST_HELD + " observations; split it");
        } else {
            held.computeIfAbsent(name, unused -> new ArrayList<>()).add(new Held(text.line(), row));
        }
    }

    /** Passes on what was held back. */
    void finish() {
        streamed.values().forEach(reply -> collector.skip(RecordCollector.NO_VALUE, reply.finish()));
        dates.learn(held.values().stream()
                .flatMap(List::stream)
                .flatMap(each -> DAYS.stream().map(name -> each.row().path(name).asText())));
        held.forEach((name, rows) -> {
            ObjectNode reply = window.deepCopy();
            reply.putArray(FredReply.ROWS).addAll(rows.stream().map(Held::row).toList());
            FredReply observations = new FredReply(name, reply, collector::macro);
            for (Held each : rows) {
                text.startItem(each.line());
                observations.add(withIsoDays(each.row()));
            }
            collector.skip(RecordCollector.NO_VALUE, observations.finish());
        });
    }

    static void unused(Text text, String column) {
        text.note("has the column " + RefusedException.quote(column) + ", which was not used");
    }

    /** Also takes the field that names it out of the row. */
    private String seriesOf(ObjectNode row) {
        String column = SERIES.stream()
                .filter(row::has)
                .filter(name -> name.equals("series_id")
                        || !Numbers.isNumber(row.path(name).asText()))
                .findFirst()
                .orElse(null);
        String level;
        if (column != null) {
            level = Normalizer.normalize(new Fields(row).text(column), Normalizer.Form.NFKC);
            row.remove(column);
        } else {
            series = series == null ? collector.series() : series;
            level = series;
        }
        String own = new Fields(row).optionalText(UNITS);
        String unit = own == null ? units : own;
        // The enricher takes a topic's indicator as it is spelled, and so must a table of the same records.
        String name = Units.seriesIn("indicator".equals(column) ? level : level.toUpperCase(Locale.ROOT), unit);
        if (unit != null && Units.named(unit).isEmpty() && !unit.equalsIgnoreCase("lin")) {
            requireOneUnit(name, unit);
        }
        return name;
    }

    private void requireOneUnit(String name, String unit) {
        String first = unitsOfSeries.putIfAbsent(name, unit);
        if (first == null) {
            text.note("gives " + name + " in " + RefusedException.quote(unit) + "; units are not stored");
        } else if (!first.equalsIgnoreCase(unit)) {
            throw Refusal.BAD_VALUE.because(name + " is in " + RefusedException.quote(unit) + " here and in "
                    + RefusedException.quote(first) + " above; give each its own series name");
        }
    }

    private ObjectNode withIsoDays(ObjectNode row) {
        DAYS.stream().filter(row::hasNonNull).forEach(name -> row.put(name, day(name, row.path(name))));
        return row;
    }

    private String day(String name, JsonNode written) {
        String pandasDay = written.isIntegralNumber() ? PandasFrame.isoOfDay(written.asText()) : null;
        return pandasDay == null ? dates.toIso(name, written.asText()) : pandasDay;
    }
}
