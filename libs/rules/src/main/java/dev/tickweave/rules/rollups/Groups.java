package dev.tickweave.rules.rollups;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.tickweave.core.binary.BinaryReader;
import dev.tickweave.core.binary.BinaryWriter;
import dev.tickweave.rules.rollups.declaration.Field;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A group's values packed into one string, a byte to a character. That is small, quick to hash, and can be part of a
 * journal key.
 */
final class Groups {
    /** Well within what a PostgreSQL index takes. */
    static final int LONGEST_BYTES = 1_000;

    private Groups() {}

    static String pack(@Nullable Object[] record, int[] fields) {
        BinaryWriter out = new BinaryWriter();
        for (int field : fields) {
            Object value = record[field];
            out.bool(value != null);
            if (value instanceof String text) {
                out.text(text);
            } else if (value instanceof Long whole) {
                out.signed(whole);
            } else if (value instanceof Boolean flag) {
                out.bool(flag);
            }
        }
        return new String(out.toBytes(), ISO_8859_1);
    }

    static @Nullable Object[] unpack(String group, List<Field> fields) {
        BinaryReader in = new BinaryReader(group.getBytes(ISO_8859_1));
        @Nullable Object[] values = new Object[fields.size()];
        for (int i = 0; i < values.length; i++) {
            if (in.bool()) {
                switch (fields.get(i).type()) {
                    case TEXT -> values[i] = in.text();
                    case BOOLEAN -> values[i] = in.bool();
                    default -> values[i] = in.signed();
                }
            }
        }
        return values;
    }
}
