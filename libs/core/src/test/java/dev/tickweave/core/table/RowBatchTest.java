package dev.tickweave.core.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tickweave.core.json.Labels;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RowBatchTest {
    private static final Table EVERY_TYPE = new Table(
            "every_type",
            Arrays.stream(ColumnType.values())
                    .map(type -> new Column(Labels.of(type), type))
                    .toList(),
            List.of("long"),
            "timestamp",
            Set.of(Table.Trait.LAKE));

    @Test
    void seededRowsComeBackAsTheyWent() {
        Random random = new Random(7);
        RowBatchBuilder builder = new RowBatchBuilder(EVERY_TYPE, true);
        List<Object[]> rows = new ArrayList<>();
        for (int i = 0; i < 2_000; i++) {
            Object[] row = {
                "é" + random.nextInt(9),
                random.nextLong(),
                random.nextGaussian(),
                new BigDecimal(
                        new BigInteger(random.nextInt(120), random).subtract(BigInteger.TEN), random.nextInt(19)),
                random.nextBoolean(),
                (long) random.nextInt(),
                LocalDate.ofEpochDay(random.nextInt(40_000) - 20_000),
                "{}",
                List.of("a", "b").subList(0, random.nextInt(3))
            };
            for (int column = 0; column < row.length; column++) {
                int kind = random.nextInt(4);
                row[column] = kind == 0 ? null : kind == 1 && i > 0 ? rows.get(i - 1)[column] : row[column];
            }
            rows.add(row);
            builder.add(row);
        }

        RowBatch batch = RowBatch.decode(builder.toBytes());

        assertThat(batch.table()).isEqualTo(EVERY_TYPE);
        assertThat(batch.forming()).isTrue();
        assertThat(IntStream.range(0, batch.size()).mapToObj(batch::row)).containsExactlyElementsOf(rows);
    }

    @Test
    void batchFromALaterReleaseIsRefusedByVersion() {
        byte[] bytes = new RowBatchBuilder(EVERY_TYPE).toBytes();
        bytes[0] = 2;

        assertThatThrownBy(() -> RowBatch.decode(bytes)).hasMessageContaining("format version 2");
    }

    @Test
    void namesThatCouldEscapeSqlOrAPathAreRefused() {
        assertThatThrownBy(() -> new Column("a\"; drop", ColumnType.TEXT)).hasMessageContaining("lower-case letter");
    }
}
