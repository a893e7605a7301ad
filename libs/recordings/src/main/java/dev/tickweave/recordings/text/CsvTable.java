package dev.tickweave.recordings.text;

import dev.tickweave.core.json.Decimals;
import dev.tickweave.core.refusal.Refusal;
import dev.tickweave.core.refusal.RefusedException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The one place that reads CSV dialects. A caller finds its header or first row in {@link #head()}, says where the data
 * starts, and then gets rows whose numbers, times and flags this table can spell plainly.
 */
public final class CsvTable {
    private static final int HEAD_ROWS = 1_000;
    private static final int HEAD_CELL_CHARS = 1 << 20;
    private static final int SHORTEST_EPOCH = 10;

    private static final Pattern TOTAL = Pattern.compile("(?i)(grand |sub)?totals?:?|sum:?|summe|gesamt|average");
    private static final Pattern SERIAL = Pattern.compile("(?!(19|20)\\d\\d$)\\d{3,5}(\\.\\d+)?");
    private static final Set<String> ABSENT = Set.of("", "nan", "nat", "null", "none", "na", "n/a", "#n/a");
    private static final Set<String> TRUE =
            Set.of("true", "1", "t", "yes", "wahr", "vrai", "verdadero", "vero", "waar");
    private static final Set<String> FALSE = Set.of("false", "0", "f", "no", "falsch", "faux", "falso", "onwaar");

    private final Text text;
    private final CsvRows rows;
    private final List<CsvRow> head = new ArrayList<>();
    private final Numbers numbers;
    private final Dates dates;

    public CsvTable(Text text) {
        this.text = text;
        rows = new CsvRows(text);
        numbers = new Numbers(text.spelling().decimalMark(), rows.separator() == ',');
        dates = new Dates(text);
        long chars = 0;
        while (head.size() < HEAD_ROWS && chars < HEAD_CELL_CHARS) {
            CsvRow row = rows.next();
            if (row == null) {
                break;
            }
            head.add(row);
            chars += row.cells().stream().mapToLong(cell -> cell.length() + 1).sum();
        }
    }

    /** The first rows, titles included. */
    public List<CsvRow> head() {
        return Collections.unmodifiableList(head);
    }

    /** Whether a cell is empty, or holds what pandas, R or Excel write for nothing. */
    public static boolean isAbsent(String cell) {
        return ABSENT.contains(cell.toLowerCase(Locale.ROOT));
    }

    public static boolean isFlag(String cell) {
        String word = cell.toLowerCase(Locale.ROOT);
        return TRUE.contains(word) || FALSE.contains(word);
    }

    public static boolean isTrue(String cell) {
        return TRUE.contains(cell.toLowerCase(Locale.ROOT));
    }

    /**
     * Streams the rows from {@code head().get(start)} on. That row is the header if {@code hasHeader}; none may have
     * more than {@code width} cells. Titles, units, repeated headers and totals are reported to {@code skipped}.
     */
    public void forEachRow(int start, boolean hasHeader, int width, Consumer<String> skipped, Consumer<CsvRow> action) {
        head.subList(0, start).forEach(row -> skipped.accept("title rows"));
        CsvRow header = hasHeader ? head.get(start) : null;
        int first = hasHeader ? start + 1 : start;
        if (hasHeader && first + 1 < head.size() && isUnits(head.get(first))) {
            skipped.accept("rows of units");
            first++;
        }
        List<CsvRow> sample = head.subList(first, head.size());
        sample.forEach(row -> row.cells().forEach(numbers::learn));
        dates.learn(sample.stream().flatMap(row -> row.cells().stream()).filter(CsvTable::mayBeDayAndMonth));
        Iterator<CsvRow> held = sample.iterator();
        Supplier<@Nullable CsvRow> source = () -> held.hasNext() ? held.next() : rows.next();
        CsvRow next = source.get();
        while (next != null) {
            CsvRow row = next;
            // Only the last row can be a total, so that a symbol or a headline called Total is still data.
            boolean mayBeTotal =
                    isTotal(row) && sample.stream().filter(CsvTable::isTotal).count() <= 1;
            next = mayBeTotal ? source.get() : null;
            text.startItem(row.line());
            if (header != null && row.cells().equals(header.cells())) {
                skipped.accept("repeated headers");
            } else if (mayBeTotal && next == null) {
                skipped.accept("rows of totals");
            } else if (row.width() > width) {
                throw Refusal.BAD_VALUE.because("the row " + RefusedException.quote(String.join(",", row.cells()))
                        + " has " + row.width() + " cells, not " + width + "; quote a value that holds the separator");
            } else {
                action.accept(row);
            }
            next = mayBeTotal ? next : source.get();
        }
    }

    public Numbers numbers() {
        return numbers;
    }

    /** A date or time as ISO 8601 or as an epoch number. What is neither comes back unchanged, or is refused. */
    public String time(String field, String cell) {
        if (cell.length() >= SHORTEST_EPOCH && isDigits(cell)) {
            return cell;
        }
        String iso = dates.toIso(field, cell);
        if (!iso.equals(cell) || !Numbers.isNumber(cell)) {
            return iso;
        }
        String plain = numbers.exact(field, cell);
        if (SERIAL.matcher(plain).matches()) {
            return dates.fromSerial(new BigDecimal(plain));
        }
        BigDecimal epoch = Decimals.parse(field, plain);
        if (epoch.signum() > 0 && Decimals.wholeDigits(epoch) < SHORTEST_EPOCH - 1) {
            throw Refusal.BAD_TIME.because(field + " " + RefusedException.quote(cell)
                    + " is not a time; write it as 2024-01-31T08:00:00Z or in epoch milliseconds");
        }
        return Decimals.toPlain(epoch);
    }

    public boolean flag(String field, String cell) {
        if (!isFlag(cell)) {
            throw Refusal.BAD_VALUE.because(field + " " + RefusedException.quote(cell) + " is not true or false");
        }
        return isTrue(cell);
    }

    public static boolean isDigits(String cell) {
        for (int i = 0; i < cell.length(); i++) {
            if (cell.charAt(i) < '0' || cell.charAt(i) > '9') {
                return false;
            }
        }
        return !cell.isEmpty();
    }

    private static boolean mayBeDayAndMonth(String cell) {
        return cell.chars().filter(c -> c == '/' || c == '-' || c == '.').count() > 1;
    }

    private static boolean isUnits(CsvRow row) {
        return row.cells().stream()
                .allMatch(cell -> cell.length() < 16 && cell.chars().noneMatch(Character::isDigit));
    }

    private static boolean isTotal(CsvRow row) {
        return !row.cell(0).isEmpty()
                && Character.isLetter(row.cell(0).charAt(0))
                && TOTAL.matcher(row.cell(0)).matches()
                && row.cells().stream().skip(1).allMatch(cell -> cell.isEmpty() || Numbers.isNumber(cell));
    }
}
