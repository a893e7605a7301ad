package dev.tickweave.cli.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tickweave.cli.duckdb.DuckDb;
import dev.tickweave.cli.terminal.Terminal;
import dev.tickweave.core.json.Labels;
import dev.tickweave.core.table.Column;
import dev.tickweave.core.table.ColumnType;
import dev.tickweave.core.table.Table;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.ResultSet;
import java.sql.Statement;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FormatTest {
    private static final Table TABLE = new Table(
            "every_type",
            Arrays.stream(ColumnType.values())
                    .map(type -> new Column(Labels.of(type), type))
                    .toList(),
            List.of(),
            "timestamp",
            Set.of());

    private static final Object[] ROW = {
        "-2+3",
        -7L,
        -1e-7,
        new BigDecimal("1200.000000010000000000"),
        true,
        1_500_001L,
        LocalDate.of(1962, 1, 2),
        "{\"GDP\":\n1.5}",
        List.of("BTC", "*")
    };

    @Test
    void csvHasPlainNumbersAndTextThatCannotRun() throws IOException {
        assertThat(printed(Format.CSV)).isEqualTo("""
                text,long,double,decimal,boolean,timestamp,date,json,text_list
                '-2+3,-7,-0.0000001,1200.00000001,true,1970-01-01T00:00:01.500001Z,1962-01-02,"{""GDP"":
                1.5}","[""BTC"",""*""]"
                ,,,,,,,,
                """);
    }

    @Test
    void jsonLinesKeepTextAsItIsAndNestJson() throws IOException {
        assertThat(printed(Format.JSONL)).isEqualTo("""
                {"text":"-2+3","long":-7,"double":-0.0000001,"decimal":1200.00000001,"boolean":true,\
                "timestamp":"1970-01-01T00:00:01.500001Z","date":"1962-01-02","json":{"GDP": 1.5},"text_list":["BTC","*"]}
                {"text":null,"long":null,"double":null,"decimal":null,"boolean":null,\
                "timestamp":null,"date":null,"json":null,"text_list":null}
                """);
    }

    @Test
    void aTableLinesUpItsColumnsAndKeepsARowOnOneLine() throws IOException {
        assertThat(printed(Format.TABLE).lines())
                .hasSize(3)
                .startsWith(
                        "text  long      double        decimal  boolean  timestamp                    date        json          text_list",
                        "-2+3    -7  -0.0000001  1200.00000001  true     1970-01-01T00:00:01.500001Z  1962-01-02  {\"GDP\": 1.5}  [\"BTC\",\"*\"]");
    }

    @Test
    void parquetKeepsEveryTypeAndValue(@TempDir Path folder) throws Exception {
        Path file = folder.resolve("rows.parquet");
        write(new ResultTarget(Format.PARQUET, file, terminal(new ByteArrayOutputStream())));

        List<String> read = new ArrayList<>();
        try (DuckDb duck = DuckDb.open();
                Statement query = duck.connection().createStatement();
                ResultSet rows = query.executeQuery(
                        "select concat_ws(' | ', text, long, double, \"decimal\", \"boolean\", \"timestamp\", date, json, text_list::varchar), typeof(\"timestamp\") from "
                                + DuckDb.literal(file))) {
            while (rows.next()) {
                read.add(rows.getString(1));
                assertThat(rows.getString(2)).isEqualTo("TIMESTAMP WITH TIME ZONE");
            }
        }
        assertThat(read)
                .containsExactly(
                        "-2+3 | -7 | -1e-07 | 1200.000000010000000000 | true | 1970-01-01 00:00:01.500001+00 | 1962-01-02"
                                + " | {\"GDP\":\n1.5} | [BTC, *]",
                        "");
    }

    @Test
    void aResultThatIsNotFinishedLeavesTheOldFileAsItWas(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("rows.csv"), "old");
        ResultTarget target = new ResultTarget(Format.CSV, file, terminal(new ByteArrayOutputStream()));

        try (ResultWriter rows = target.open(ResultColumn.of(TABLE))) {
            rows.write(ROW);
        }

        assertThat(file).hasContent("old");
        assertThat(folder.toFile().list()).containsExactly("rows.csv");
    }

    private static String printed(Format format) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        write(new ResultTarget(format, null, terminal(out)));
        return out.toString(UTF_8);
    }

    private static void write(ResultTarget target) throws IOException {
        try (ResultWriter rows = target.open(ResultColumn.of(TABLE))) {
            rows.write(ROW);
            rows.write(new Object[ROW.length]);
            rows.finish();
        }
    }

    private static Terminal terminal(ByteArrayOutputStream out) {
        return new Terminal(InputStream.nullInputStream(), out, out, false);
    }
}
