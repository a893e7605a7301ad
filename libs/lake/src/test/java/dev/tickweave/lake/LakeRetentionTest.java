package dev.tickweave.lake;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.store.Store;
import dev.tickweave.core.table.Table;
import dev.tickweave.core.table.Tables;
import dev.tickweave.core.time.Micros;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LakeRetentionTest {
    private static final String SETTING = "TICKWEAVE_LAKE_RETENTION";

    @TempDir
    Path folder;

    private final ManualClock clock = new ManualClock();
    private final long nowMicros = Micros.now(clock);

    @ParameterizedTest
    @CsvSource({"delta, 7d, 2", "parquet, 7d, 2", "delta, '', 4"})
    void onlyTradesOfDaysWhollyPastTheRetentionGo(String format, String retention, int tradesLeft) {
        LakeSettings settings =
                LakeSettings.from(new Settings(Map.of(SETTING, retention, "STORAGE_FORMAT", format)), folder);
        try (Store store = LakeStore.open(settings, clock)) {
            for (Table table : List.of(Tables.RAW_TRADES, Tables.CANDLES)) {
                new Feed(store, table)
                        .write(List.of(rowOf(table, 400), rowOf(table, 9), rowOf(table, 6), rowOf(table, 0)));
                store.upkeep(table.name());
            }
            assertThat(new Feed(store, Tables.RAW_TRADES).next()).isOne();
        }

        assertThat(Rows.read(settings, Tables.RAW_TRADES)).hasSize(tradesLeft).contains(rowOf(Tables.RAW_TRADES, 6));
        assertThat(Rows.read(settings, Tables.CANDLES)).hasSize(4);
        assertThat(Rows.describe(settings, Tables.RAW_TRADES).retainedFrom().orElse(null))
                .isEqualTo(retention.isEmpty() ? null : Micros.toDate(nowMicros - 8 * Micros.DAY));
    }

    @Test
    void retentionUnderADayIsRefused() {
        assertThatThrownBy(() -> LakeSettings.from(new Settings(Map.of(SETTING, "30m")), folder))
                .hasMessage(SETTING + " must be at least 1d");
    }

    private List<Object> rowOf(Table table, int daysAgo) {
        Object[] values = new Object[table.columns().size()];
        table.key().forEach(column -> values[table.indexOf(column)] = "any");
        values[table.indexOf(table.timeColumn())] = nowMicros - daysAgo * Micros.DAY;
        return Rows.row(values);
    }
}
