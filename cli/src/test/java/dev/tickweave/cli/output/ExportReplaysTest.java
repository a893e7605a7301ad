package dev.tickweave.cli.output;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tickweave.cli.InProcess;
import dev.tickweave.cli.terminal.Terminal;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.table.Column;
import dev.tickweave.core.table.ColumnType;
import dev.tickweave.core.table.Table;
import dev.tickweave.core.table.Tables;
import dev.tickweave.rules.Rig;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What {@code export} prints of an input table, in any order, gives the same rows when it is replayed. */
class ExportReplaysTest {
    /** These say how a record arrived, which a replay rightly changes. */
    private static final Set<String> OF_ARRIVAL =
            Set.of("origin", "kafka_timestamp", "kafka_partition", "kafka_offset");

    private final Rig original = new Rig();

    @TempDir
    Path folder;

    @ParameterizedTest
    @EnumSource(names = {"CSV", "JSONL"})
    void articles(Format format) throws IOException {
        List<String> titles = List.of(
                "=SUM(A1) up",
                "'=quoted",
                "-5% in a day",
                "@whale sells",
                "'Tis up",
                "Says \"no\", \"yes\"; a|b",
                "Two\r\nlines",
                "Ends in a no-break space\u00A0",
                "NaN",
                "1,5",
                "Total",
                "# Heading",
                "比特币上涨",
                "Bitcoin & <b>ether</b>");
        for (int i = 0; i < titles.size(); i++) {
            original.send(
                    Topics.NEWS,
                    Json.object()
                            .put("title", titles.get(i))
                            .put("description", i % 2 == 0 ? null : titles.get(i - 1))
                            .put("source", i % 3 == 0 ? null : "+Wire")
                            .put("url", i % 4 == 0 ? null : "https://wire.example/notices")
                            .put("published_at", "2024-03-01T10:%02d:00.000001Z".formatted(i))
                            .put("known_at", "2024-03-01T11:00:05Z")
                            .toString());
        }
        send(Topics.NEWS, "{'title':'Own','news_id':'007','published_at':1709287200,'sentiment':1e-7,'assets':[]}");

        assertReplays(Tables.NEWS, titles.size() + 1, format);
    }

    @ParameterizedTest
    @EnumSource(names = {"CSV", "JSONL"})
    void macroValues(Format format) throws IOException {
        String day = "{'indicator':'DGS10','frequency':'daily','date':'2024-01-0%d','value':%s%s}";
        String known = ",'known_at':'2024-02-0%dT09:00:00Z'";
        send(Topics.FRED, day.formatted(2, "3.95", ""));
        send(Topics.FRED, day.formatted(2, "3.96", known.formatted(1)));
        send(Topics.FRED, day.formatted(2, "3.95", known.formatted(2)));
        send(Topics.FRED, day.formatted(2, "3.96", known.formatted(3)));
        send(Topics.FRED, day.formatted(3, "-0.000001", known.formatted(1) + ",'known_by':'release'"));
        send(Topics.FRED, "{'indicator':'my index','frequency':'annual','date':'1962-01-01','value':1234.567}");

        assertReplays(Tables.MACRO, 6, format);
    }

    @ParameterizedTest
    @EnumSource(names = {"CSV", "JSONL"})
    void trades(Format format) throws IOException {
        String trade = "{'symbol':'%s','price':61837.63,'quantity':1e-8,'timestamp':1709287200%03d,'trade_id':%d%s}";
        send(Topics.TRADES, trade.formatted("BTCUSDT", 1, 1, ",'side':'buy','received_at':'2024-03-01T10:00:01Z'"));
        send(Topics.TRADES, trade.formatted("BTCUSDT", 2, 2, ",'last_trade_id':4,'timestamp_us':1709287200002003"));
        send(Topics.TRADES, trade.formatted("BTC-USD", 3, 9, ",'venue':'coinbase','side':'sell'"));
        send(Topics.TRADES, trade.formatted("BTC/USD", 4, 9, ",'venue':'kraken'"));
        send(
                Topics.TRADES,
                "{'venue':'yahoo','symbol':'BTC-USD','price':61837.6,'timestamp':1709287200005,'kind':'quote'}");

        assertReplays(Tables.RAW_TRADES, 5, format);
        assertReplays(Tables.ENRICHED_TRADES, 4, format);
    }

    private void send(String topic, String singleQuoted) {
        original.send(topic, singleQuoted.replace('\'', '"'));
    }

    private void assertReplays(Table table, int size, Format format) throws IOException {
        List<Map<String, Object>> rows = new ArrayList<>(original.finish().of(table));
        assertThat(rows).hasSize(size);
        for (int seed = 0; seed < 3; seed++) {
            Collections.shuffle(rows, new Random(seed));
            InProcess inspect = InProcess.run(
                    Map.of(), "", "inspect", export(table, rows, format).toString());
            assertThat(inspect.code()).as(inspect.err()).isZero();
            Rig replayed = new Rig();
            inspect.out().lines().forEach(line -> replayed.send(topicOf(table), line));

            assertThat(comparable(replayed.finish().of(table))).containsExactlyInAnyOrderElementsOf(comparable(rows));
        }
    }

    private Path export(Table table, List<Map<String, Object>> rows, Format format) throws IOException {
        Path file = folder.resolve("export");
        OutputStream unused = OutputStream.nullOutputStream();
        Terminal terminal = new Terminal(InputStream.nullInputStream(), unused, unused, false);
        try (ResultWriter out = new ResultTarget(format, file, terminal).open(ResultColumn.of(table))) {
            for (Map<String, Object> row : rows) {
                out.write(table.columns().stream()
                        .map(column -> stored(column, row.get(column.name())))
                        .toArray());
            }
            out.finish();
        }
        return file;
    }

    private static Object stored(Column column, Object value) {
        return value != null && column.type() == ColumnType.DECIMAL ? new BigDecimal((String) value) : value;
    }

    private static String topicOf(Table table) {
        return table.equals(Tables.NEWS) ? Topics.NEWS : table.equals(Tables.MACRO) ? Topics.FRED : Topics.TRADES;
    }

    private static List<Map<String, Object>> comparable(List<Map<String, Object>> rows) {
        List<Map<String, Object>> kept = new ArrayList<>();
        for (Map<String, Object> row : rows) {
            Map<String, Object> copy = new HashMap<>(row);
            copy.keySet().removeAll(OF_ARRIVAL);
            kept.add(copy);
        }
        return kept;
    }
}
