package dev.tickweave.history.stores;

import static java.util.Objects.requireNonNull;

import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.store.Declaration;
import dev.tickweave.core.store.StoreException;
import dev.tickweave.core.table.Table;
import dev.tickweave.core.time.Micros;
import dev.tickweave.lake.EditedTable;
import dev.tickweave.lake.RowSource;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Replaces rows in PostgreSQL, in one transaction from each {@link #commit} to the next. */
public final class WarehouseEditor {
    /** Work on the connection. */
    interface Call {
        void run() throws SQLException;
    }

    private final Connection connection;
    private final long retainedFromMicros;
    private final Map<Table, WarehouseTable> twins = new HashMap<>();

    /** Per-record rows from before {@code retainedFromMicros} have been trimmed, and are not put back. */
    public WarehouseEditor(Connection connection, long retainedFromMicros) {
        this.connection = connection;
        this.retainedFromMicros = retainedFromMicros;
        attempt("start", () -> {
            connection.setAutoCommit(false);
            begin();
        });
    }

    /**
     * Deletes a day's rows, or only some slices of them, and returns the rows that are to take their place. Going
     * through the result once stores them, so the lake can be written in the same pass.
     */
    RowSource replacing(Table table, long day, List<Slice> slices, RowSource rows) {
        String doing = "write " + table.name();
        Predicate<@Nullable Object[]> retained = WarehouseTable.retained(table, retainedFromMicros);
        Predicate<@Nullable Object[]> wanted = slices.isEmpty() ? retained : retained.and(within(table, slices));
        attempt(doing, () -> delete(table, day, slices));
        return each -> attempt(doing, () -> {
            CopyStream copy = new CopyStream(connection, table);
            rows.forEach(row -> {
                if (wanted.test(row)) {
                    attempt(doing, () -> copy.add(row));
                }
                each.accept(row);
            });
            copy.finish();
        });
    }

    /** The table as PostgreSQL has it, made first if it is missing. */
    WarehouseTable twinOf(Table table) {
        return twins.computeIfAbsent(table, unused -> {
            if (!new WarehouseTable(connection, table).exists()) {
                attempt("create " + table.name(), () -> declare(table));
            }
            return new WarehouseTable(connection, table);
        });
    }

    /** Makes these a day's rows, unless they are already. Says whether it wrote. */
    boolean copy(Table table, long day, RowSource rows) {
        WarehouseTable twin = twinOf(table);
        Predicate<@Nullable Object[]> retained = WarehouseTable.retained(table, retainedFromMicros);
        RowKeys keys = new RowKeys(table);
        Set<Long> closed = new HashSet<>();
        LongAdder difference = new LongAdder();
        rows.filter(retained).forEach(row -> {
            difference.add(twin.digest(row));
            if (WarehouseTable.mayBeForming(table, row)) {
                closed.add(keys.of(row));
            }
        });
        twin.rows(day)
                .filter(retained)
                .filter(row -> !WarehouseTable.mayBeForming(table, row) || closed.contains(keys.of(row)))
                .forEach(row -> difference.add(-twin.digest(row)));
        if (difference.sum() != 0) {
            replacing(table, day, List.of(), rows).forEach(row -> {});
        }
        return difference.sum() != 0;
    }

    void commit() {
        attempt("commit", () -> {
            connection.commit();
            begin();
        });
    }

    /** Settings are local to the transaction, which is all that a pooler keeps together. */
    private void begin() throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.execute(
                    "set local time zone 'UTC'; set local statement_timeout = 0; set local lock_timeout = '1min'");
        }
    }

    private void declare(Table table) throws SQLException {
        try (PreparedStatement statement =
                connection.prepareStatement("select public.tickweave_declare_table(?, ?, ?, ?, ?)")) {
            statement.setString(1, table.name());
            statement.setString(2, new Declaration(table).columnList());
            statement.setArray(3, connection.createArrayOf("text", table.key().toArray()));
            statement.setString(4, table.timeColumn());
            statement.setBoolean(5, table.is(Table.Trait.PER_RECORD));
            statement.execute();
        }
    }

    private static Predicate<@Nullable Object[]> within(Table table, List<Slice> slices) {
        Map<Instrument, Slice> byInstrument = new HashMap<>();
        slices.forEach(slice -> byInstrument.put(new Instrument(slice.venue(), slice.symbol()), slice));
        InstrumentColumns instruments = new InstrumentColumns(table);
        int time = table.indexOf(table.timeColumn());
        return row -> {
            Slice slice = byInstrument.get(instruments.of(row));
            return slice != null && slice.holds((Long) requireNonNull(row[time]));
        };
    }

    /** Rows with no key are a user's own, from before the table was adopted. Names are plain, as {@link Table} checks. */
    private void delete(Table table, long day, List<Slice> slices) throws SQLException {
        String all = "delete from public.\"" + table.name() + "\" where \""
                + table.key().get(0) + "\" is not null";
        if (slices.isEmpty()) {
            try (Statement statement = connection.createStatement()) {
                statement.execute(
                        day == EditedTable.UNDATED ? all : all + WarehouseTable.between(table, day, day + Micros.DAY));
            }
        }
        for (Slice slice : slices) {
            String sql = all + " and venue = ? and symbol = ?"
                    + WarehouseTable.between(table, slice.fromMicros(), slice.toMicros());
            try (PreparedStatement statement = connection.prepareStatement(sql)) {
                statement.setString(1, slice.venue());
                statement.setString(2, slice.symbol());
                statement.execute();
            }
        }
    }

    static void attempt(String doing, Call call) {
        try {
            call.run();
        } catch (SQLException e) {
            String why = String.valueOf(e.getMessage()).lines().findFirst().orElse("");
            throw new StoreException("Cannot " + doing + " in PostgreSQL: " + why, e);
        }
    }
}
