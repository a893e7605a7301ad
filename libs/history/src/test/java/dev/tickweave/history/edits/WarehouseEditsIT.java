package dev.tickweave.history.edits;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tickweave.core.table.Column;
import dev.tickweave.core.table.ColumnType;
import dev.tickweave.core.table.Table;
import dev.tickweave.history.stores.Stores;
import dev.tickweave.rules.Events;
import dev.tickweave.testkit.Checkout;
import dev.tickweave.testkit.TestDatabase;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class WarehouseEditsIT {
    @Test
    void aRepairFillsEitherStoreFromTheOther(@TempDir Path scratch) throws IOException, SQLException {
        try (TestDatabase database = TestDatabase.start();
                Connection connection = TestDatabase.connect(database.url());
                Stream<Path> migrations = Files.list(Checkout.root().resolve("sql"))) {
            for (Path file : migrations
                    .filter(path -> path.toString().endsWith(".sql"))
                    .sorted()
                    .toList()) {
                try (Statement statement = connection.createStatement()) {
                    statement.execute(Files.readString(file));
                }
            }
            MemoryFolder first = new MemoryFolder(scratch.resolve("first"));
            first.stream(SeededHistory.of(new Random(3)).all());
            Table rollup = new Table(
                    "plays",
                    List.of(new Column("window_start", ColumnType.TIMESTAMP), new Column("plays", ColumnType.LONG)),
                    List.of("window_start"),
                    "window_start",
                    Set.of(Table.Trait.LAKE));
            first.edit(stores ->
                    stores.replace(rollup, Stores.UNDATED, each -> each.accept(new Object[] {Events.T0, 7L})));
            first.warehouse = connection;

            assertThat(first.make(new Edit.Repair()).copied())
                    .containsKeys("enriched_trades", "candles", "news", "macro");
            connection.rollback();
            assertThat(first.audit()).isEmpty();
            assertThat(TestDatabase.query(database.url(), "select plays from plays"))
                    .containsExactly(Map.of("plays", 7L));
            assertThat(first.make(new Edit.Repair()).copied()).isEmpty();

            MemoryFolder second = new MemoryFolder(scratch.resolve("second"));
            second.warehouse = connection;
            second.make(new Edit.Repair());
            connection.rollback();

            second.assertHolds(first.tables());
            assertThat(second.audit()).isEmpty();
        }
    }
}
