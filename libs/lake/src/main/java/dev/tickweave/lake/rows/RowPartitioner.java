package dev.tickweave.lake.rows;

import dev.tickweave.core.json.Decimals;
import dev.tickweave.core.store.Delivery;
import dev.tickweave.core.table.ColumnType;
import dev.tickweave.core.table.RowBatch;
import dev.tickweave.core.table.Table;
import dev.tickweave.core.time.Micros;
import dev.tickweave.lake.log.FileStatistics;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Sorts a delivery's rows by partition, and refuses those that the lake cannot hold. */
final class RowPartitioner {
    private RowPartitioner() {}

    /** Row numbers, in order, for each {@code event_date}; all under the empty key where there are no partitions. */
    static Map<Optional<LocalDate>, int[]> rowsByDate(Delivery delivery) {
        RowBatch batch = delivery.batch();
        Table table = batch.table();
        Map<Integer, String> refused = new TreeMap<>();
        for (int column = 0; column < table.columns().size(); column++) {
            if (table.columns().get(column).type() == ColumnType.DECIMAL) {
                checkDecimals(batch, column, refused);
            }
        }
        Map<Optional<LocalDate>, IntStream.Builder> groups = new LinkedHashMap<>();
        boolean partitioned = table.is(Table.Trait.PARTITIONED);
        int timeColumn = table.indexOf(table.timeColumn());
        IntStream.Builder group = null;
        long groupDay = 0;
        for (int row = 0; row < batch.size(); row++) {
            long day = 0;
            if (partitioned) {
                if (batch.get(row, timeColumn) instanceof Long micros && FileStatistics.isOrdinaryTime(micros)) {
                    day = Math.floorDiv(micros, Micros.DAY);
                } else {
                    refused.put(
                            row,
                            table.timeColumn()
                                    + " is missing or outside the years 1 to 9999, so the row has no event_date");
                }
            }
            if (!refused.isEmpty() && refused.containsKey(row)) {
                continue;
            }
            if (group == null || day != groupDay) {
                Optional<LocalDate> date = partitioned ? Optional.of(LocalDate.ofEpochDay(day)) : Optional.empty();
                group = groups.computeIfAbsent(date, unused -> IntStream.builder());
                groupDay = day;
            }
            group.add(row);
        }
        refused.forEach(delivery.refusals()::refuse);
        Map<Optional<LocalDate>, int[]> rows = new LinkedHashMap<>();
        groups.forEach((date, numbers) -> rows.put(date, numbers.build().toArray()));
        return rows;
    }

    private static void checkDecimals(RowBatch batch, int column, Map<Integer, String> refused) {
        for (int row = 0; row < batch.size(); row++) {
            if (batch.get(row, column) instanceof BigDecimal value && !Decimals.fits(value)) {
                refused.put(
                        row,
                        batch.table().columns().get(column).name() + " " + value + " does not fit decimal(38, 18)");
            }
        }
    }
}
