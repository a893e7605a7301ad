package dev.tickweave.recordings.text;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import dev.tickweave.core.refusal.Refusal;
import dev.tickweave.core.refusal.RefusedException;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Splits text into rows, by the separator that its head shows. Blank rows and comments are left out. */
final class CsvRows {
    static final int MAX_ROW_CHARS = 1 << 20;

    /** A comma comes last, because a file with decimal commas also splits evenly on it. */
    private static final List<Character> SEPARATORS = List.of('\t', ';', '|', ',');

    private static final int TELLING_ROWS = 50;
    private static final Pattern SEP_LINE = Pattern.compile("(?i)\\s*\"?sep=([^\\r\\n\"])");
    private static final Pattern PADDED_QUOTE = Pattern.compile("[,;|] +\"");

    /** A row of our own after the last, which is swallowed if a quote is never closed. */
    private static final String END = "\uFFFF";

    private final Text text;
    private final char separator;
    private final Iterator<CsvRecord> records;
    private long nextLine = 1;

    CsvRows(Text text) {
        this.text = text;
        separator = separatorOf(text.head());
        records = split(new WithEndRow(text), separator, text.head());
    }

    char separator() {
        return separator;
    }

    /** Null after the last row. */
    @Nullable
    CsvRow next() {
        while (true) {
            text.startItem(nextLine);
            CsvRecord record = nextRecord();
            if (record == null || record.getField(0).equals(END)) {
                return null;
            }
            nextLine = record.getStartingLineNumber() + 1;
            if (record.getField(record.getFieldCount() - 1).endsWith(END)) {
                text.startItem(record.getStartingLineNumber());
                throw Refusal.BAD_VALUE.because("a quote opens here and never closes");
            }
            CsvRow row = CsvRow.of(record.getStartingLineNumber(), record.getFields());
            if (row.width() > 1 || (row.width() == 1 && !row.cell(0).matches("(?si)#.*|sep=.?"))) {
                return row;
            }
        }
    }

    private @Nullable CsvRecord nextRecord() {
        try {
            return records.hasNext() ? records.next() : null;
        } catch (CsvParseException e) {
            if (e.getCause() instanceof RefusedException refused) {
                throw refused;
            }
            if (e.getCause() instanceof UncheckedIOException failed) {
                throw failed;
            }
            throw Refusal.TOO_LARGE.because(
                    "the row has a stray quote, or is past the limit of " + (MAX_ROW_CHARS >> 20) + " MB");
        }
    }

    private static char separatorOf(String head) {
        Matcher declared = SEP_LINE.matcher(head);
        if (declared.lookingAt()) {
            return declared.group(1).charAt(0);
        }
        char best = ',';
        int bestRows = 0;
        for (char candidate : SEPARATORS) {
            int rows = head.indexOf(candidate) < 0 ? 0 : rowsOfOneWidth(head, candidate);
            if (rows > bestRows) {
                best = candidate;
                bestRows = rows;
            }
        }
        return best;
    }

    /** The longest run of rows that this separator splits evenly. Only the true one splits the header too. */
    private static int rowsOfOneWidth(String head, char separator) {
        int longest = 0;
        try {
            Iterator<CsvRecord> sample = split(new StringReader(head), separator, head);
            int run = 0;
            int width = 1;
            for (int i = 0; i < TELLING_ROWS && sample.hasNext(); i++) {
                CsvRecord record = sample.next();
                if (record.getFieldCount() > 1 || !record.getField(0).isBlank()) {
                    run = record.getFieldCount() == width ? run + 1 : 1;
                    width = record.getFieldCount();
                    longest = width > 1 ? Math.max(longest, run) : longest;
                }
            }
        } catch (CsvParseException e) {
            return longest;
        }
        return longest;
    }

    private static Iterator<CsvRecord> split(Reader reader, char separator, String head) {
        return CsvReader.builder()
                .fieldSeparator(separator)
                .allowExtraFields(true)
                .allowMissingFields(true)
                .trimWhitespacesAroundQuotes(PADDED_QUOTE.matcher(head).find())
                .maxBufferSize(MAX_ROW_CHARS)
                .ofCsvRecord(reader)
                .iterator();
    }

    private static final class WithEndRow extends Reader {
        private final Text text;
        private final Reader end = new StringReader("\n" + END);

        WithEndRow(Text text) {
            this.text = text;
        }

        @Override
        public int read(char[] into, int offset, int length) throws IOException {
            int count = text.read(into, offset, length);
            return count < 0 ? end.read(into, offset, length) : count;
        }

        @Override
        public void close() {
            text.close();
        }
    }
}
