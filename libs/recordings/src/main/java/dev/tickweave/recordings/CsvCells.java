package dev.tickweave.recordings;

import dev.tickweave.core.json.Decimals;
import dev.tickweave.core.json.Fields;
import dev.tickweave.core.time.Times;
import dev.tickweave.recordings.text.CsvRow;
import dev.tickweave.recordings.text.CsvTable;
import dev.tickweave.recordings.text.Numbers;
import dev.tickweave.venues.protocol.ArchiveLayout;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The cells of a table's current row, by the name of their column. */
final class CsvCells implements ArchiveLayout.Row {
    private final CsvTable table;
    private final Map<String, Integer> columns = new HashMap<>();
    private CsvRow row = new CsvRow(0, List.of(), List.of());

    CsvCells(CsvTable table, List<String> names) {
        this.table = table;
        IntStream.range(0, names.size()).forEach(index -> columns.putIfAbsent(names.get(index), index));
    }

    CsvCells at(CsvRow next) {
        row = next;
        return this;
    }

    @Override
    public String text(String column) {
        String cell = row.cell(columns.getOrDefault(column, -1));
        return cell.length() <= "#n/a".length() && CsvTable.isAbsent(cell) ? "" : cell;
    }

    @Override
    public String required(String column) {
        String cell = row.cell(columns.getOrDefault(column, -1));
        if (cell.isEmpty()) {
            throw Fields.missing(column);
        }
        return cell;
    }

    @Override
    public String id(String column) {
        String cell = text(column);
        return CsvTable.isDigits(cell) || !Numbers.isNumber(cell)
                ? cell
                : table.numbers().exact(column, cell);
    }

    @Override
    public BigDecimal decimal(String column) {
        return Decimals.parse(column, table.numbers().plain(column, required(column)));
    }

    @Override
    public long whole(String column) {
        return Decimals.parseWhole(column, table.numbers().exact(column, required(column)));
    }

    @Override
    public long timeMicros(String column) {
        return Times.parse(column, TradeDump.tradeTime(table, column, required(column)));
    }
}
