package dev.tickweave.recordings;

import dev.tickweave.core.refusal.Refusal;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.recordings.text.CsvRow;
import dev.tickweave.recordings.text.CsvTable;
import dev.tickweave.recordings.text.Numbers;
import dev.tickweave.recordings.text.Text;
import java.util.List;
import java.util.stream.IntStream;

/** Finds the first row that starts a table we know, below any titles, and has that format read it. */
final class CsvRecording {
    private static final int MOST_TITLE_ROWS = 50;
    private static final int NUMBERS_IN_DATA = 3;

    private CsvRecording() {}

    static void read(Text text, RecordCollector collector) {
        if (text.head().chars().limit(4_096).filter(c -> c < '\t').count() > 16) {
            throw Refusal.BAD_VALUE.because("it is not text; docs/files.md lists the formats");
        }
        CsvTable table = new CsvTable(text);
        List<CsvRow> head = table.head();
        text.startItem(0);
        for (int start = 0; start < Math.min(head.size(), MOST_TITLE_ROWS); start++) {
            CsvRow row = head.get(start);
            text.startItem(row.line());
            if (CandleTable.read(table, start, text, collector)
                    || VenueTables.read(table, start, text, collector)
                    || TradeDump.read(table, start, text, collector)
                    || ArticleColumns.read(table, start, text, collector)
                    || MacroColumns.read(table, start, text, collector)
                    || NamedColumns.read(table, start, text, collector)
                    || FredTable.read(table, start, text, collector)) {
                return;
            }
            // A row of numbers is damaged data, and passing over it as a title would lose it.
            if (row.cells().stream().filter(Numbers::isNumber).count() >= NUMBERS_IN_DATA && !isColumnNumbers(row)) {
                break;
            }
        }
        if (head.isEmpty()) {
            throw Refusal.BAD_VALUE.because("it has no rows");
        }
        CsvRow shown = head.stream().filter(row -> row.width() > 1).findFirst().orElse(head.get(0));
        text.startItem(shown.line());
        throw Refusal.BAD_VALUE.because(RefusedException.quote(String.join(",", shown.cells()))
                + " starts no table of trades, candles, articles or macro values; docs/files.md lists the formats");
    }

    /** The header that pandas gives to a table that had none. */
    static boolean isColumnNumbers(CsvRow row) {
        return IntStream.range(0, row.width()).allMatch(i -> row.cell(i).equals(Integer.toString(i)));
    }
}
