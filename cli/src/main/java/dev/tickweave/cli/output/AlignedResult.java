package dev.tickweave.cli.output;

import dev.tickweave.cli.terminal.Terminal;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Columns lined up for reading. Rows are measured a page at a time, so a long result is not held in memory. */
final class AlignedResult extends TextResult {
    private static final int PAGE_ROWS = 1_000;

    private final List<String[]> page = new ArrayList<>();
    private final int[] widths;

    AlignedResult(List<ResultColumn> columns, Destination out) {
        super(columns, out);
        widths = new int[columns.size()];
        page.add(columns.stream()
                .map(column -> Terminal.printable(column.name()))
                .toArray(String[]::new));
    }

    @Override
    public void write(@Nullable Object[] row) {
        String[] cells = new String[row.length];
        Arrays.setAll(
                cells, i -> Terminal.printable(Objects.toString(columns.get(i).text(row[i]), "")));
        page.add(cells);
        if (page.size() == PAGE_ROWS) {
            printPage();
        }
    }

    @Override
    public void finish() throws IOException {
        printPage();
        super.finish();
    }

    private void printPage() {
        for (String[] cells : page) {
            Arrays.setAll(widths, i -> Math.max(widths[i], cells[i].length()));
        }
        for (String[] cells : page) {
            StringJoiner line = new StringJoiner("  ");
            for (int i = 0; i < cells.length; i++) {
                String padding = " ".repeat(widths[i] - cells[i].length());
                line.add(columns.get(i).isNumber() ? padding + cells[i] : cells[i] + padding);
            }
            out.line(line.toString().stripTrailing());
        }
        page.clear();
    }
}
