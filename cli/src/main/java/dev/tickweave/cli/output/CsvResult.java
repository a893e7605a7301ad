package dev.tickweave.cli.output;

import dev.tickweave.core.table.CsvCell;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** CSV with a header, in which no cell is a formula to a spreadsheet. */
final class CsvResult extends TextResult {
    CsvResult(List<ResultColumn> columns, Destination out) {
        super(columns, out);
        out.line(columns.stream().map(column -> CsvCell.of(column.name())).collect(Collectors.joining(",")));
    }

    @Override
    public void write(@Nullable Object[] row) {
        StringJoiner line = new StringJoiner(",");
        for (int i = 0; i < row.length; i++) {
            String text = columns.get(i).text(row[i]);
            line.add(text == null || columns.get(i).holdsUsersText() ? CsvCell.of(text) : text);
        }
        // Readers skip a blank line, which would lose a row whose only value is absent.
        out.line(line.length() == 0 ? "\"\"" : line.toString());
    }
}
