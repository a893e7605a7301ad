package dev.tickweave.recordings;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.json.Fields;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.json.Labels;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.InstrumentSpec;
import dev.tickweave.core.signal.DerivativeValues;
import dev.tickweave.core.signal.FundingSettled;
import dev.tickweave.core.signal.Liquidation;
import dev.tickweave.core.signal.Signal;
import dev.tickweave.core.signal.SignalJson;
import dev.tickweave.core.time.Micros;
import dev.tickweave.venues.Venues;
import dev.tickweave.venues.protocol.ArchiveLayout;
import dev.tickweave.venues.protocol.Occurrences;
import dev.tickweave.venues.protocol.Venue;
import java.math.BigDecimal;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Rows of {@code derivatives}, {@code funding} and {@code liquidations}: our own exports, or users' tables with those columns. */
final class ContractRecords {
    private static final List<String> FUNDING = List.of("funding_time", "rate");
    private static final List<String> VALUES = List.of("time", "mark_price");
    private static final List<String> LIQUIDATION = List.of("time", "position", "price", "quantity");
    private static final Set<String> NUMBERS =
            Set.of("rate", "mark_price", "index_price", "funding_rate", "open_interest", "price", "quantity");

    private final MarketCapture capture;
    private final Occurrences occurrences = new Occurrences();

    ContractRecords(MarketCapture capture) {
        this.capture = capture;
    }

    /** Takes the value if it is such a row, or what {@code inspect} prints for one; and says whether it was. */
    boolean take(JsonNode json) {
        Fields row = new Fields(json);
        if (json.has("version")
                && json.has("time_us")
                && SignalJson.read(Json.toBytes(json)) instanceof Signal.AboutContract signal) {
            capture.signal(signal);
        } else if (FUNDING.stream().allMatch(json::has)) {
            capture.signal(new FundingSettled(instrument(row), row.timeMicros("funding_time"), row.decimal("rate")));
        } else if (LIQUIDATION.stream().allMatch(json::has)) {
            InstrumentSpec inBase = Venues.describe(instrument(row)).withContract(BigDecimal.ONE, false);
            Liquidation.PositionSide position =
                    Labels.parse("position", row.text("position"), Liquidation.PositionSide.values());
            capture.signal(occurrences.liquidation(
                    inBase, row.timeMicros("time"), position, row.decimal("price"), row.decimal("quantity")));
        } else if (VALUES.stream().allMatch(json::has) && !json.has("price")) {
            capture.signal(new DerivativeValues(
                    instrument(row),
                    row.timeMicros("time"),
                    row.optionalDecimal("mark_price"),
                    row.optionalDecimal("index_price"),
                    row.optionalDecimal("funding_rate"),
                    row.optionalTimeMicros("next_funding_time"),
                    row.optionalDecimal("open_interest")));
        } else {
            return false;
        }
        capture.format("rows about contracts");
        return true;
    }

    /** The same rows as a table with these columns. */
    List<ArchiveLayout> layouts(List<String> names) {
        ArchiveLayout.RowReader rows = row -> {
            ObjectNode json = Json.object();
            for (String name : names) {
                if (row.text(name).isEmpty()) {
                    json.putNull(name);
                } else if (NUMBERS.contains(name)) {
                    json.put(name, row.decimal(name));
                } else {
                    json.put(name, name.endsWith("time") ? Micros.toIso(row.timeMicros(name)) : row.text(name));
                }
            }
            boolean unused = take(json);
        };
        return Stream.of(FUNDING, LIQUIDATION, VALUES)
                .filter(columns -> columns.contains("price") || !names.contains("price"))
                .map(columns -> new ArchiveLayout("rows about contracts", columns, null, rows))
                .toList();
    }

    private Instrument instrument(Fields row) {
        Venue venue = capture.venueOr(row.has("venue") ? row.text("venue") : row.optionalText("exchange"));
        return venue.instrument(row.has("symbol") ? row.text("symbol") : capture.symbol());
    }
}
