package dev.tickweave.cli.sql;

import dev.tickweave.cli.duckdb.DuckDb;
import dev.tickweave.cli.output.Destination;
import dev.tickweave.cli.output.Format;
import dev.tickweave.cli.output.ResultColumn;
import dev.tickweave.cli.output.ResultTarget;
import dev.tickweave.cli.output.ResultWriter;
import dev.tickweave.core.table.ColumnType;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.PreparedStatement;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Runs a query that is known only to read, and writes its rows. */
final class QueryResult {
    private final DuckDb duck;
    private final String source;

    QueryResult(DuckDb duck, String sql) {
        this.duck = duck;
        source = "query(" + DuckDb.literal(sql) + ")";
    }

    void writeTo(ResultTarget target) throws SQLException, IOException {
        if (target.format() == Format.PARQUET) {
            copyTo(target);
            return;
        }
        List<ResultColumn> columns = columns();
        StringJoiner values = new StringJoiner(", ");
        for (int i = 0; i < columns.size(); i++) {
            values.add(converted("#" + (i + 1), columns.get(i).type()) + " as c" + i);
        }
        // A table spills to disk, and a query that fails halfway then prints no rows.
        duck.execute("create table internal.result as select " + values + " from " + source);
        try (ResultWriter out = target.open(columns)) {
            duck.forEachRow("internal.result", rows -> {
                @Nullable Object[] row = new Object[columns.size()];
                for (int i = 0; i < row.length; i++) {
                    Object value = rows.getObject(i + 1);
                    boolean exact = columns.get(i).type() == ColumnType.DECIMAL;
                    row[i] = exact && value instanceof String digits ? new BigDecimal(digits) : value;
                }
                out.write(row);
            });
            out.finish();
        }
    }

    /** DuckDB writes Parquet itself, so lists and structures keep their types. */
    private void copyTo(ResultTarget target) throws SQLException, IOException {
        try (Destination out = target.destination()) {
            Path file = duck.scratch().resolve("result.parquet");
            duck.execute("copy (select * from " + source + ") to " + DuckDb.literal(file));
            Files.copy(file, out.stream());
            out.finish();
        }
    }

    private List<ResultColumn> columns() throws SQLException {
        try (PreparedStatement query = duck.connection().prepareStatement("select * from " + source)) {
            ResultSetMetaData described = query.getMetaData();
            List<ResultColumn> columns = new ArrayList<>();
            for (int i = 1; i <= described.getColumnCount(); i++) {
                columns.add(new ResultColumn(described.getColumnName(i), nearestType(described.getColumnTypeName(i))));
            }
            return columns;
        }
    }

    private static ColumnType nearestType(String type) {
        if (type.matches("(?s)JSON|.*]|(STRUCT|MAP|UNION)\\(.*")) {
            return ColumnType.JSON;
        }
        if (type.matches("U?(TINYINT|SMALLINT|INTEGER)|BIGINT")) {
            return ColumnType.LONG;
        }
        if (type.matches("U?HUGEINT|UBIGINT|DECIMAL.*")) {
            return ColumnType.DECIMAL;
        }
        return switch (type) {
            case "BOOLEAN" -> ColumnType.BOOLEAN;
            case "FLOAT", "DOUBLE" -> ColumnType.DOUBLE;
            default -> type.startsWith("TIMESTAMP") ? ColumnType.TIMESTAMP : ColumnType.TEXT;
        };
    }

    private static String converted(String column, ColumnType type) {
        return switch (type) {
            case TIMESTAMP -> "epoch_us(" + column + ")";
            case JSON, TEXT_LIST -> "to_json(" + column + ")::varchar";
            case DECIMAL, TEXT, DATE -> column + "::varchar";
            case LONG, DOUBLE, BOOLEAN -> column + "::" + DuckDb.typeOf(type);
        };
    }
}
