package dev.tickweave.core.table;

import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One cell of a CSV file (RFC 4180) that no spreadsheet will run as a formula. */
public final class CsvCell {
    private static final Pattern NUMBER = Pattern.compile("-?\\d+(\\.\\d+)?([eE][-+]?\\d+)?");
    /** Spreadsheets skip leading blanks, and some take the full-width signs too. */
    private static final Pattern FORMULA =
            Pattern.compile("[\\t\\r]|[\\p{Z}\\p{Cc}\\p{Cf}]*+[=+\\-@\\uFF1D\\uFF0B\\uFF0D\\uFF20]");

    private static final Pattern NEEDS_QUOTES = Pattern.compile("[\",;\\t\\r\\n]");

    private CsvCell() {}

    /**
     * The cell for a value: empty for null, and with an apostrophe before text that starts like a formula. A negative
     * number stays a number.
     */
    public static String of(@Nullable String value) {
        if (value == null) {
            return "";
        }
        if (NUMBER.matcher(value).matches()) {
            return value;
        }
        String text = isGuarded(value) ? "'" + value : value;
        return text.isEmpty() || NEEDS_QUOTES.matcher(text).find() ? '"' + text.replace("\"", "\"\"") + '"' : text;
    }

    /** The value that an unquoted cell stands for. */
    public static String text(String cell) {
        return cell.startsWith("'") && isGuarded(cell) ? cell.substring(1) : cell;
    }

    /** Text that already has apostrophes before a formula gets one more, so that {@link #text} can undo it. */
    private static boolean isGuarded(String value) {
        int start = 0;
        while (value.startsWith("'", start)) {
            start++;
        }
        return FORMULA.matcher(value).region(start, value.length()).lookingAt();
    }
}
