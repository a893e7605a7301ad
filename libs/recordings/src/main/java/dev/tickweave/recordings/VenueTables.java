package dev.tickweave.recordings;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.time.Micros;
import dev.tickweave.recordings.text.CsvRow;
import dev.tickweave.recordings.text.CsvTable;
import dev.tickweave.recordings.text.Text;
import dev.tickweave.venues.Venues;
import dev.tickweave.venues.protocol.ArchiveLayout;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The tables that venues and Tardis.dev offer for download, and those that pandas makes of ccxt's and cryptofeed's trades. */
final class VenueTables {
    private VenueTables() {}

    /** Reads the table if one of these starts at this row of its head, and says whether one did. */
    static boolean read(CsvTable table, int start, Text text, RecordCollector collector) {
        MarketCapture capture = collector.market();
        CsvRow first = table.head().get(start);
        List<ArchiveLayout> layouts = new ArrayList<>(new TardisTables(text, capture).layouts());
        layouts.addAll(ofLibraries(first.names(), text, capture));
        layouts.addAll(new ContractRecords(capture).layouts(first.names()));
        Venues.ALL.forEach(venue -> layouts.addAll(venue.archives(capture)));
        for (ArchiveLayout layout : layouts) {
            Optional<List<String>> columns = columnsOf(first, layout);
            if (columns.isPresent()) {
                capture.format(layout.name());
                CsvCells cells = new CsvCells(table, columns.get());
                table.forEachRow(
                        start,
                        layout.headless() == null,
                        columns.get().size(),
                        collector::skip,
                        row -> layout.rows().read(cells.at(row)));
                layout.rows().finish();
                return true;
            }
        }
        return false;
    }

    /** A heading may go on in another language, as in OKX's older files. */
    private static Optional<List<String>> columnsOf(CsvRow first, ArchiveLayout layout) {
        Pattern headless = layout.headless();
        if (headless != null) {
            boolean matches = first.width() == layout.columns().size()
                    && headless.matcher(String.join(",", first.cells())).matches();
            return matches ? Optional.of(layout.columns()) : Optional.empty();
        }
        List<String> names = first.cells().stream()
                .map(cell -> CsvRow.columnName(cell.replaceFirst("/.*", "")))
                .toList();
        return names.containsAll(layout.columns()) ? Optional.of(names) : Optional.empty();
    }

    private static List<ArchiveLayout> ofLibraries(List<String> names, Text text, MarketCapture capture) {
        VenueRecords records = new VenueRecords(text, capture);
        ArchiveLayout.RowReader rows = row -> {
            ObjectNode json = Json.object().put("price", row.decimal("price")).put("amount", row.decimal("amount"));
            json.put("timestamp", Micros.toIso(row.timeMicros("timestamp")));
            Stream.of("exchange", "venue", "symbol", "side", "id", "trade_id", "receipt_timestamp")
                    .filter(names::contains)
                    .forEach(name -> json.put(name, name.endsWith("id") ? row.id(name) : row.text(name)));
            if (!row.text("info").isEmpty()) {
                json.set("info", PythonValues.read("info", row.text("info")));
            }
            boolean unused = records.take(json);
        };
        return names.contains("quantity")
                ? List.of()
                : List.of(
                        ArchiveLayout.headed("ccxt trades", "info,timestamp,price,amount", rows),
                        ArchiveLayout.headed("ccxt trades", "timestamp,datetime,symbol,price,amount,cost", rows),
                        ArchiveLayout.headed(
                                "cryptofeed trades", "symbol,timestamp,receipt_timestamp,price,amount", rows));
    }
}
