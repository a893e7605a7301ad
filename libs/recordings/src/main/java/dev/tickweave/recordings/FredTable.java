package dev.tickweave.recordings;

import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.recordings.macro.FredCsv;
import dev.tickweave.recordings.text.CsvRow;
import dev.tickweave.recordings.text.CsvTable;
import dev.tickweave.recordings.text.Dates;
import dev.tickweave.recordings.text.Numbers;
import dev.tickweave.recordings.text.Text;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** FRED's CSV after a spreadsheet or pandas has had it: the cells are spelled plainly again, then read as a download is. */
final class FredTable {
    private static final Pattern SERIES_ID = Pattern.compile("(?i)(?!nan$|inf$)[A-Z][\\w.]{0,63}");
    private static final List<String> BARE_SERIES = List.of("date", "value");
    private static final Pattern INDEX = Pattern.compile("|index|unnamed_0");
    /** Epoch milliseconds, or a spreadsheet's serial number. An index of row numbers starts far lower. */
    private static final Pattern NUMBERED_DAY = Pattern.compile("1\\d{12}|[2-5]\\d{4}");

    private FredTable() {}

    /** Reads the table if this row of its head is FRED's header, and says whether it was. */
    static boolean read(CsvTable table, int start, Text text, RecordCollector collector) {
        CsvRow first = table.head().get(start);
        boolean headless =
                start == 0 && first.width() == 2 && Dates.isDate(first.cell(0)) && Numbers.isNumber(first.cell(1));
        CsvRow header = headless ? new CsvRow(first.line(), BARE_SERIES, BARE_SERIES) : first;
        List<String> names = header.names();
        int date = IntStream.range(0, names.size())
                .filter(i -> FredCsv.isDateHeading(names.get(i)))
                .findFirst()
                .orElse(isDateIndex(table, start) ? 0 : -1);
        List<Integer> others = IntStream.range(0, names.size())
                .filter(i -> i != date && !names.get(i).isEmpty())
                .boxed()
                .toList();
        // "Date" heads many tables and title blocks. FRED's has it at one end, beside series ids.
        boolean atOneEnd =
                others.stream().allMatch(i -> i > date) || others.stream().allMatch(i -> i < date);
        if (date < 0
                || !atOneEnd
                || others.stream()
                        .noneMatch(i -> isUnnamed(header, i)
                                || SERIES_ID.matcher(header.cell(i)).matches())) {
            return false;
        }
        if (names.contains("price") || names.contains("symbol") || names.contains("title")) {
            return false;
        }
        List<CsvRow> sample = table.head().subList(start + 1, table.head().size());
        List<Integer> columns = others.stream()
                .filter(i -> others.size() == 1 || !isRemarks(sample, i))
                .toList();
        if (columns.isEmpty()) {
            return false;
        }
        others.stream()
                .filter(i -> !columns.contains(i))
                .forEach(i -> text.note(
                        "has no numbers under " + RefusedException.quote(header.cell(i)) + ", which was left out"));
        collector.format("FRED CSV");
        List<String> series = columns.stream()
                .map(i -> isUnnamed(header, i) ? collector.series() : header.cell(i))
                .toList();
        FredCsv csv = new FredCsv(series, collector::macro);
        table.forEachRow(
                start,
                !headless,
                header.width(),
                collector::skip,
                row -> csv.add(
                        table.time("date", row.cell(date)),
                        columns.stream()
                                .map(i -> value(table, header.cell(i), row.cell(i)))
                                .toList()));
        collector.skip(RecordCollector.NO_VALUE, csv.finish());
        return true;
    }

    /** Whether the first column is the index that pandas saves without a name, and holds dates. */
    static boolean isDateIndex(CsvTable table, int start) {
        List<CsvRow> head = table.head();
        return head.get(start).width() > 1
                && INDEX.matcher(CsvRow.columnName(head.get(start).cell(0))).matches()
                && start + 1 < head.size()
                && (Dates.isDate(head.get(start + 1).cell(0))
                        || NUMBERED_DAY.matcher(head.get(start + 1).cell(0)).matches());
    }

    /** pandas heads a series that has no name with 0. */
    private static boolean isUnnamed(CsvRow header, int column) {
        return header.cell(column).equalsIgnoreCase("value")
                || (header.width() == 2 && header.cell(column).equals("0"));
    }

    private static String value(CsvTable table, String series, String cell) {
        return FredCsv.isMissing(cell) ? cell : table.numbers().plain(series, cell);
    }

    private static boolean isRemarks(List<CsvRow> sample, int column) {
        List<String> cells = sample.stream()
                .map(row -> row.cell(column))
                .filter(cell -> !FredCsv.isMissing(cell) && !cell.equals("-"))
                .toList();
        return !cells.isEmpty() && cells.stream().noneMatch(cell -> Numbers.isNumber(cell.replace("%", "")));
    }
}
