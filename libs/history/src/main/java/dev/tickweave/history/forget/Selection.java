package dev.tickweave.history.forget;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.table.Table;
import dev.tickweave.core.table.Tables;
import dev.tickweave.core.time.Times;
import dev.tickweave.history.stores.InstrumentColumns;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What to take back over {@code [from, to)}: a venue's instruments or one of them, a source's articles, or a series'
 * values. Each row is dated by its table's time column.
 */
public record Selection(
        @Nullable String venue,
        @Nullable String symbol,
        @Nullable String source,
        @Nullable String series,
        long fromMicros,
        long toMicros) {

    public boolean isOfInstruments() {
        return source == null && series == null;
    }

    public boolean isUnbounded() {
        return fromMicros == Long.MIN_VALUE && toMicros == Long.MAX_VALUE;
    }

    public boolean takes(Instrument instrument) {
        return (venue == null || venue.equals(instrument.venue()))
                && (symbol == null || symbol.equals(instrument.symbol()));
    }

    /** The tables that can hold such rows. What describes an instrument stays while any of its time does. */
    public List<Table> tables() {
        if (!isOfInstruments()) {
            return List.of(source != null ? Tables.NEWS : Tables.MACRO, Tables.ALERTS);
        }
        return Tables.ALL.stream()
                .filter(table -> table.is(Table.Trait.LAKE) && InstrumentColumns.areIn(table))
                .filter(table -> isUnbounded() || !table.key().equals(List.of("venue", "symbol")))
                .toList();
    }

    /** Tells the selected rows of one of the {@link #tables}. A hole, and its alert, go with the trades on either side. */
    public Predicate<@Nullable Object[]> rowsOf(Table table) {
        int time = table.indexOf(table.timeColumn());
        Predicate<@Nullable Object[]> inTime = row -> row[time] instanceof Long micros && touches(micros, micros);
        if (!isOfInstruments() && table.name().equals(Tables.ALERTS.name())) {
            return row -> row[table.indexOf("venue")] == null && isRaisedBySelected(table, row);
        }
        if (!isOfInstruments()) {
            int column = table.indexOf(source != null ? "source" : "indicator");
            String name = requireNonNull(source != null ? source : series);
            return inTime.and(row -> name.equalsIgnoreCase((String) row[column]));
        }
        if (table.name().equals(Tables.GAPS.name())) {
            int end = table.indexOf("end_time");
            inTime = inTime.or(
                    row -> row[time] instanceof Long first && row[end] instanceof Long last && touches(first, last));
        } else if (table.name().equals(Tables.ALERTS.name())) {
            inTime = inTime.or(row -> isOfHoleInTime(table, row));
        }
        InstrumentColumns instruments = new InstrumentColumns(table);
        Predicate<@Nullable Object[]> ofInstrument = row -> instruments.hasOne(row) && takes(instruments.of(row));
        return ofInstrument.and(inTime);
    }

    /** Whether any time from the first to the last, inclusive, is selected. */
    public boolean touches(long firstMicros, long lastMicros) {
        return firstMicros < toMicros && lastMicros >= fromMicros;
    }

    /** A rule on headlines alone lists the one that raised it, and a rule on releases has the series for its symbol. */
    private boolean isRaisedBySelected(Table alerts, @Nullable Object[] row) {
        JsonNode evidence = Json.readStored((String) requireNonNull(row[alerts.indexOf("evidence")]));
        JsonNode headline = evidence.path("headlines").path(0);
        if (source != null) {
            if (!source.equalsIgnoreCase(headline.path("source").textValue())) {
                return false;
            }
            long published =
                    Times.parse("published_at", headline.path("published_at").asText());
            return touches(published, published);
        }
        long known = (Long) requireNonNull(row[alerts.indexOf("event_time")]);
        boolean ofRelease = headline.isMissingNode() && !evidence.has("row");
        return ofRelease
                && requireNonNull(series).equalsIgnoreCase((String) row[alerts.indexOf("symbol")])
                && touches(known, known);
    }

    private boolean isOfHoleInTime(Table alerts, @Nullable Object[] row) {
        if (!"feed_gap".equals(row[alerts.indexOf("alert_type")])) {
            return false;
        }
        JsonNode evidence = Json.readStored((String) requireNonNull(row[alerts.indexOf("evidence")]));
        return touches(Times.parse("from_time", evidence.path("from_time").asText()), (Long)
                requireNonNull(row[alerts.indexOf("event_time")]));
    }
}
