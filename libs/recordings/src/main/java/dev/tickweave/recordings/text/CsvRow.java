package dev.tickweave.recordings.text;

import dev.tickweave.core.table.CsvCell;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * A row of a table.
 *
 * @param cells trimmed, and without the empty ones at the end
 * @param written the cells as they were
 */
public record CsvRow(long line, List<String> cells, List<String> written) {
    private static final Pattern WORD_BREAK = Pattern.compile("(?<=\\p{Ll})(?=\\p{Lu})|[^\\p{L}\\p{N}]+");

    static CsvRow of(long line, List<String> fields) {
        String[] cells = new String[fields.size()];
        int width = 0;
        for (int i = 0; i < cells.length; i++) {
            cells[i] = trim(fields.get(i));
            width = cells[i].isEmpty() ? width : i + 1;
        }
        return new CsvRow(line, Arrays.asList(cells).subList(0, width), fields);
    }

    /** A column's name in one spelling: {@code Trade ID} and {@code tradeId} are both {@code trade_id}. */
    public static String columnName(String heading) {
        return WORD_BREAK
                .splitAsStream(heading)
                .filter(word -> !word.isEmpty())
                .collect(Collectors.joining("_"))
                .toLowerCase(Locale.ROOT);
    }

    public int width() {
        return cells.size();
    }

    /** Empty for a column that the row lacks. */
    public String cell(int column) {
        return column >= 0 && column < cells.size() ? cells.get(column) : "";
    }

    /** A cell of text, without the apostrophe that keeps a spreadsheet from running it as a formula. */
    public String text(int column) {
        return CsvCell.text(cell(column));
    }

    /** The same for a cell of our own export, where even a trailing no-break space belongs to the text. */
    public String exportedText(int column) {
        return CsvCell.text(written.get(column));
    }

    /** The cells as column names. */
    public List<String> names() {
        return cells.stream().map(CsvRow::columnName).toList();
    }

    private static String trim(String field) {
        int start = 0;
        int end = field.length();
        while (start < end && isPadding(field.charAt(start))) {
            start++;
        }
        while (end > start && isPadding(field.charAt(end - 1))) {
            end--;
        }
        return field.substring(start, end);
    }

    /** Joining files leaves a byte-order mark in the middle. */
    private static boolean isPadding(char c) {
        return c == 0 || Character.isWhitespace(c) || c == '\u00A0' || c == '\uFEFF' || c == '\u200B';
    }
}
