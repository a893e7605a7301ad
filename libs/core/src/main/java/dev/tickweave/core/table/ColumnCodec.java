package dev.tickweave.core.table;

import dev.tickweave.core.binary.BinaryReader;
import dev.tickweave.core.binary.BinaryWriter;
import dev.tickweave.core.json.Decimals;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One column of a batch, as runs of equal values. Whole numbers and times are stored as differences, and a text that
 * comes again as its index, so a title or a macro snapshot costs nothing per trade.
 */
final class ColumnCodec {
    private final ColumnType type;
    private final BinaryWriter runs = new BinaryWriter();
    private final BinaryWriter values = new BinaryWriter();
    private final Map<String, Integer> dictionary = new HashMap<>();
    private @Nullable Object current;
    private long runLength;
    private long previousNumber;

    ColumnCodec(ColumnType type) {
        this.type = type;
    }

    int size() {
        return runs.size() + values.size();
    }

    void add(@Nullable Object value) {
        if (runLength > 0 && Objects.equals(value, current)) {
            runLength++;
            return;
        }
        endRun();
        current = value;
        runLength = 1;
        if (value != null) {
            write(value);
        }
    }

    void writeTo(BinaryWriter out) {
        endRun();
        out.bytes(runs.toBytes()).append(values);
    }

    private void endRun() {
        if (runLength > 0) {
            runs.unsigned(runLength * 2 + (current == null ? 1 : 0));
            runLength = 0;
        }
    }

    private void write(Object value) {
        switch (type) {
            case LONG, TIMESTAMP -> {
                values.signed((Long) value - previousNumber);
                previousNumber = (Long) value;
            }
            case TEXT, JSON -> writeText((String) value);
            case DECIMAL -> values.decimal(Decimals.rounded((BigDecimal) value));
            case DOUBLE -> values.real((Double) value);
            case BOOLEAN -> values.bool((Boolean) value);
            case DATE -> values.signed(((LocalDate) value).toEpochDay());
            case TEXT_LIST -> values.each((List<?>) value, text -> values.text(storable((String) text)));
        }
    }

    private void writeText(String text) {
        Integer index = dictionary.get(text);
        if (index == null) {
            dictionary.put(text, dictionary.size() + 1);
            values.unsigned(0).text(storable(text));
        } else {
            values.unsigned(index);
        }
    }

    /** PostgreSQL cannot hold a NUL, and every store must get the same text. */
    private static String storable(String text) {
        return text.replace('\0', '\uFFFD');
    }

    static @Nullable Object[] decode(ColumnType type, int rows, BinaryReader in) {
        BinaryReader runs = new BinaryReader(in.bytes());
        @Nullable Object[] column = new Object[rows];
        List<String> dictionary = new ArrayList<>();
        long number = 0;
        for (int row = 0; row < rows; ) {
            int run = runs.count();
            int end = row + run / 2;
            if (run % 2 == 0) {
                Object value = switch (type) {
                    case LONG, TIMESTAMP -> number += in.signed();
                    case TEXT, JSON -> readText(in, dictionary);
                    case DECIMAL -> in.decimal();
                    case DOUBLE -> in.real();
                    case BOOLEAN -> in.bool();
                    case DATE -> LocalDate.ofEpochDay(in.signed());
                    case TEXT_LIST -> List.copyOf(in.texts());
                };
                Arrays.fill(column, row, end, value);
            }
            row = end;
        }
        return column;
    }

    private static String readText(BinaryReader in, List<String> dictionary) {
        int index = in.count();
        if (index > 0) {
            return dictionary.get(index - 1);
        }
        String text = in.text();
        dictionary.add(text);
        return text;
    }
}
