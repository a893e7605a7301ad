package dev.tickweave.cli.output;

import dev.tickweave.cli.duckdb.DuckDb;
import dev.tickweave.core.json.Decimals;
import dev.tickweave.core.table.ColumnType;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.LocalDate;
import java.util.List;
import java.util.StringJoiner;
import org.duckdb.DuckDBAppender;
import org.jspecify.annotations.Nullable;

/** One Parquet file, written by DuckDB from a table that spills to disk. */
final class ParquetResult implements ResultWriter {
    private final List<ResultColumn> columns;
    private final Destination out;
    private final DuckDb duck;
    private final DuckDBAppender rows;

    ParquetResult(List<ResultColumn> columns, Destination out) throws IOException {
        this.columns = columns;
        this.out = out;
        duck = DuckDb.open();
        StringJoiner staged = new StringJoiner(", ");
        for (int i = 0; i < columns.size(); i++) {
            staged.add("c" + i + " " + DuckDb.typeOf(stagedType(columns.get(i).type())));
        }
        try {
            duck.execute("set memory_limit = '1GB'; set threads = 2; create table result (" + staged + ")");
            rows = duck.connection().createAppender("main", "result");
        } catch (SQLException e) {
            throw failure(e);
        }
    }

    @Override
    public void write(@Nullable Object[] row) {
        try {
            rows.beginRow();
            for (int i = 0; i < row.length; i++) {
                append(columns.get(i), row[i]);
            }
            rows.endRow();
        } catch (SQLException e) {
            throw new UncheckedIOException(failure(e));
        }
    }

    @Override
    public void finish() throws IOException {
        StringJoiner select = new StringJoiner(", ");
        for (int i = 0; i < columns.size(); i++) {
            String value = switch (columns.get(i).type()) {
                case TIMESTAMP -> "make_timestamptz(c" + i + ")";
                case TEXT_LIST -> "c" + i + "::json::varchar[]";
                default -> "c" + i;
            };
            select.add(value + " as " + DuckDb.identifier(columns.get(i).name()));
        }
        Path file = duck.scratch().resolve("result.parquet");
        try {
            rows.close();
            duck.execute("copy (select " + select + " from result) to " + DuckDb.literal(file));
        } catch (SQLException e) {
            throw failure(e);
        }
        Files.copy(file, out.stream());
        out.finish();
    }

    @Override
    public void close() throws IOException {
        try (out) {
            duck.close();
        }
    }

    private void append(ResultColumn column, @Nullable Object value) throws SQLException {
        if (value == null || (value instanceof Double number && !Double.isFinite(number))) {
            rows.appendNull();
            return;
        }
        switch (column.type()) {
            case TEXT, JSON, TEXT_LIST -> rows.append(column.text(value));
            case LONG, TIMESTAMP -> rows.append((Long) value);
            case DOUBLE -> rows.append((Double) value);
            case BOOLEAN -> rows.append((Boolean) value);
            case DATE -> rows.append((LocalDate) value);
            case DECIMAL -> rows.append(((BigDecimal) value).setScale(Decimals.SCALE, RoundingMode.HALF_EVEN));
        }
    }

    private static ColumnType stagedType(ColumnType type) {
        return switch (type) {
            case TIMESTAMP -> ColumnType.LONG;
            case JSON, TEXT_LIST -> ColumnType.TEXT;
            default -> type;
        };
    }

    private static IOException failure(SQLException cause) {
        return new IOException("Cannot write Parquet: " + cause.getMessage(), cause);
    }
}
