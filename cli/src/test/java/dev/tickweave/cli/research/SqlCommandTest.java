package dev.tickweave.cli.research;

import static dev.tickweave.core.time.Micros.DAY;
import static dev.tickweave.core.time.Micros.MINUTE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tickweave.cli.InProcess;
import dev.tickweave.core.candle.WiderCandles;
import dev.tickweave.core.candle.Width;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.table.Column;
import dev.tickweave.core.table.Table;
import dev.tickweave.core.table.Tables;
import dev.tickweave.core.time.Micros;
import dev.tickweave.testkit.TestBucket;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SqlCommandTest {
    private static final long MIDNIGHT = Micros.startOf(LocalDate.of(2024, 3, 5));
    private static final List<Map<String, Object>> TRADES =
            List.of(trade(1, MIDNIGHT - 1, "160", "1"), trade(2, MIDNIGHT, "0.100000000000000001", "1.14"));

    @TempDir
    static Path folder;

    private static WrittenLake lake;

    @BeforeAll
    static void writeLake() {
        lake = WrittenLake.in(folder.resolve("it's a lake [1]")).add(Tables.ENRICHED_TRADES, TRADES);
    }

    @Test
    void pricesMultiplyAndCompareAsWrittenAndExactValuesAreAtHand() {
        assertThat(lake.csv("select round(sum(price * quantity), 9) as t, count(*) filter (quantity = 1.14) as n"
                        + " from enriched_trades"))
                .isEqualTo("t,n\n160.114,1\n");
        assertThat(lake.csv("select sum(price) as total from exact.Enriched_Trades;"))
                .isEqualTo("total\n160.100000000000000001\n");
    }

    @Test
    void everyKindOfValueIsPrinted() {
        assertThat(lake.output("sql", "--format=jsonl", """
                        select trade_time, event_date, macro, macro.GDP::double as gdp, [trade_id] as ids,
                            hour(trade_time) as h, interval 1 day as span, sum(trade_id) over () as big, 'nan'::double as x
                        from enriched_trades order by trade_id limit 1 -- the first""")).isEqualTo("""
                        {"trade_time":"2024-03-04T23:59:59.999999Z","event_date":"2024-03-04","macro":{"GDP":1.5},\
                        "gdp":1.5,"ids":[1],"h":23,"span":"1 day","big":3,"x":null}
                        """);
    }

    @Test
    void aTableWithNoRowsYetIsThereAndEmpty() {
        assertThat(lake.csv("show tables").lines()).contains("candles", "enriched_trades", "news");
        assertThat(lake.csv("select count(*) as n from candles where width = '1h'"))
                .isEqualTo("n\n0\n");
    }

    @Test
    void aParquetResultCanBeJoinedToTheLake() {
        Path file = folder.resolve("ids.parquet");
        lake.output("sql", "select trade_id from enriched_trades", "--from=2024-03-05", "--output=" + file);

        assertThat(lake.csv("select quantity from enriched_trades join '" + file + "' using (trade_id)"))
                .isEqualTo("quantity\n1.14\n");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            delete from enriched_trades                                  | 2 | sql only reads
            copy (select 1) to 'FILE'                                    | 2 | sql only reads
            select 1; copy (select 1) to 'FILE'; select 2                | 2 | sql only reads
            select * from query('copy (select 1) to ''FILE''')           | 2 | SELECT
            from enable_logging(storage := 'file', storage_path := 'FILE') | 2 | sql only reads
            install httpfs                                               | 2 | sql only reads
            select 1; select 2                                           | 2 | one query
            selec 1                                                      | 2 | syntax error
            select cost from enriched_trades                             | 2 | "cost" not found
            select * from trades                                         | 2 | The lake has alerts, candles
            select if(i < 900000, i, error('late')) from range(1000000) t(i) | 1 | late
            """)
    void aQueryChangesNothingAndItsMistakeIsOneLine(String query, int code, String message) throws IOException {
        Path file = lakeFiles().stream()
                .filter(path -> path.toString().endsWith(".parquet"))
                .findFirst()
                .orElseThrow();
        byte[] content = Files.readAllBytes(file);
        List<Path> files = lakeFiles();
        String quoted = file.toString().replace("'", query.contains("query(") ? "''''" : "''");

        InProcess run = lake.run("sql", "--format=csv", query.replace("FILE", quoted));

        assertThat(run.err()).hasLineCount(1).contains(message);
        assertThat(run.code()).isEqualTo(code);
        assertThat(file).hasBinaryContent(content);
        assertThat(lakeFiles()).isEqualTo(files);
    }

    @ParameterizedTest
    @ValueSource(strings = {"delta", "parquet"})
    void replacedRowsAreGoneAndOlderFilesLackNewerColumns(String format, @TempDir Path own) {
        Table now = Tables.CANDLES;
        Table before = new Table(now.name(), now.columns().subList(0, 16), now.key(), now.timeColumn(), now.traits());
        Map<String, Object> revised = WrittenLake.candle("binance", MIDNIGHT, 5, "3", "repaired");
        revised.put("revision", 1L);
        WrittenLake grown = new WrittenLake(Map.of("LAKEHOUSE_PATH", own.toString(), "STORAGE_FORMAT", format))
                .add(
                        before,
                        List.of(
                                WrittenLake.candle("binance", MIDNIGHT - DAY, 5, "1", "complete"),
                                WrittenLake.candle("binance", MIDNIGHT, 5, "2", "incomplete")))
                .add(now, List.of(revised));

        assertThat(grown.csv("select close, revision from candles order by 1")).isEqualTo("close,revision\n1,\n3,1\n");
    }

    @Test
    void builtWidthsAreThoseOfExportAndAppearOnlyWhenNamed(@TempDir Path own) throws IOException {
        List<Map<String, Object>> stored = randomCandles(new Random(3));
        WrittenLake candles = WrittenLake.in(own).add(Tables.CANDLES, stored);

        assertThat(candles.csv("select count(*) as n from candles")).isEqualTo("n\n" + stored.size() + "\n");
        for (Width width : List.of(Width.M5, Width.M15, Width.H1, Width.D1)) {
            List<Object[]> expected = new ArrayList<>();
            WiderCandles builder = new WiderCandles(width, Long.MAX_VALUE, expected::add);
            stored.forEach(row -> builder.add(WrittenLake.values(Tables.CANDLES, row)));
            builder.finish();
            List<String> lines = candles.output(
                            "sql",
                            "--format=jsonl",
                            "from exact.candles where width = '" + width.label() + "' order by window_start")
                    .lines()
                    .toList();

            assertThat(lines).hasSameSizeAs(expected);
            for (int i = 0; i < lines.size(); i++) {
                assertSameCandle(Json.MAPPER.readTree(lines.get(i)), expected.get(i));
            }
        }
    }

    @Test
    @Tag("slow")
    void aLakeInABucketIsRead() throws IOException {
        try (TestBucket bucket = TestBucket.start()) {
            WrittenLake remote = new WrittenLake(bucket.env("lake")).add(Tables.ENRICHED_TRADES, TRADES);

            assertThat(remote.csv("select event_date, quantity from enriched_trades order by 1"))
                    .isEqualTo("event_date,quantity\n2024-03-04,1\n2024-03-05,1.14\n");
        }
    }

    private static void assertSameCandle(JsonNode built, Object[] expected) {
        for (int i = 0; i < expected.length; i++) {
            Column column = Tables.CANDLES.columns().get(i);
            JsonNode value = built.get(column.name());
            String where = column.name() + " of " + built;
            if (expected[i] == null) {
                assertThat(value.isNull()).as(where).isTrue();
                continue;
            }
            switch (column.type()) {
                case TIMESTAMP -> assertThat(value.asText()).as(where).isEqualTo(Micros.toIso((Long) expected[i]));
                case TEXT -> assertThat(value.asText()).as(where).isEqualTo(expected[i]);
                case JSON -> assertThat(value.toString()).as(where).isEqualTo(expected[i]);
                default ->
                    assertThat(value.asDouble(Double.NaN))
                            .as(where)
                            .isCloseTo(((Number) expected[i]).doubleValue(), within(1e-9));
            }
        }
    }

    /** Two days in which each hour has one of the kinds of record that a lake can hold, some with holes. */
    private static List<Map<String, Object>> randomCandles(Random random) {
        List<Map<String, Object>> rows = new ArrayList<>();
        List<String> statuses = List.of("reported", "reported", "complete", "repaired", "partial", "sampled");
        for (int hour = 0; hour < 48; hour++) {
            String status = statuses.get(random.nextInt(statuses.size()));
            int minutes = List.of(1, 5, 60).get(random.nextInt(3));
            boolean holes = random.nextBoolean();
            for (int minute = 60 * hour; minute < 60 * (hour + 1); minute += minutes) {
                if (!holes || random.nextInt(8) > 0) {
                    String close = random.nextInt(100, 200) + ".25";
                    Map<String, Object> row =
                            WrittenLake.candle("binance", MIDNIGHT + minute * MINUTE, minutes, close, status);
                    row.put("quote_volume", status.equals("sampled") ? null : new BigDecimal(close));
                    row.putAll(
                            Map.of("vwap", new BigDecimal(close), "avg_price", new BigDecimal(close), "revision", 1L));
                    row.putAll(Map.of("trade_count", 1L + minute % 3, "macro", "{\"M\":" + minute + "}"));
                    row.putAll(
                            minute % 7 == 0
                                    ? Map.of("news_count", 1L + minute % 2, "sentiment", random.nextDouble())
                                    : Map.of("news_count", 0L));
                    rows.add(row);
                }
            }
        }
        return rows;
    }

    private static List<Path> lakeFiles() throws IOException {
        try (Stream<Path> files = Files.walk(Path.of(lake.settings().get("LAKEHOUSE_PATH")))) {
            return files.sorted().toList();
        }
    }

    private static Map<String, Object> trade(long id, long micros, String price, String quantity) {
        Map<String, Object> row = new HashMap<>(Map.of("venue", "binance", "symbol", "BTCUSDT", "trade_id", id));
        row.putAll(Map.of("price", new BigDecimal(price), "quantity", new BigDecimal(quantity)));
        row.putAll(Map.of("trade_time", micros, "macro", "{\"GDP\":1.5}"));
        return row;
    }
}
