package dev.tickweave.venues.protocol;

import dev.tickweave.core.market.Side;
import java.math.BigDecimal;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A table that a venue offers for download.
 *
 * @param columns those that its header must have; or, for a table with no header, all of them in order
 * @param headless what a row of a table with no header looks like, with its cells joined by commas
 */
public record ArchiveLayout(
        String name, List<String> columns, @Nullable Pattern headless, RowReader rows) {
    /** One row, whose values are read whatever the spreadsheet that saved it. Each method refuses a damaged cell. */
    public interface Row {
        /** Empty for a cell or a column that is absent. */
        String text(String column);

        /** An id, which may be text. Refuses one that a spreadsheet has rounded. */
        String id(String column);

        /** Refuses a cell that is absent. */
        String required(String column);

        BigDecimal decimal(String column);

        long whole(String column);

        long timeMicros(String column);

        default @Nullable BigDecimal optionalDecimal(String column) {
            return text(column).isEmpty() ? null : decimal(column);
        }

        /** The aggressor, or null if the row does not know. */
        default @Nullable Side side() {
            String side = text("side");
            return side.isEmpty() || side.equalsIgnoreCase("unknown") ? null : Side.parse(side);
        }
    }

    public interface RowReader {
        void read(Row row);

        default void finish() {}
    }

    public static ArchiveLayout headed(String name, String columns, RowReader rows) {
        return new ArchiveLayout(name, List.of(columns.split(",")), null, rows);
    }
}
