package dev.tickweave.lake;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tickweave.core.store.Store;
import dev.tickweave.core.table.RowBatch;
import dev.tickweave.core.table.RowBatchBuilder;
import dev.tickweave.core.table.Table;
import dev.tickweave.core.table.Tables;
import dev.tickweave.core.time.Micros;
import dev.tickweave.testkit.Samples;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.lang.management.ManagementFactory;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Measures what it costs to store the rows that three million trades become, from a real day's trades repeated. Not
 * part of the build: docs/lake.md has the command.
 */
class LakeSpeed {
    private static final List<Table> TABLES =
            List.of(Tables.RAW_TRADES, Tables.ENRICHED_TRADES, Tables.TRADE_NEWS_PAIRS);
    private static final int TRADES_PER_BATCH = 4_000;
    private static final int REPEATS = 22;
    private static final int REPEATS_PER_COMMIT = 4;
    private static final String MACRO = "{\"CPIAUCSL\":253.319,\"DGS10\":2.41,\"FEDFUNDS\":2.41,\"UNRATE\":3.8}";

    @TempDir
    Path folder;

    @Test
    void storesSevenMillionRows() throws IOException {
        List<byte[]> batches = batches();
        long rows = 0;
        try (Store store = LakeStore.open(Rows.onDisk(folder), Clock.systemUTC())) {
            Map<Table, Feed> feeds =
                    TABLES.stream().collect(Collectors.toMap(table -> table, table -> new Feed(store, table)));
            long thread = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
            Duration process = processCpu();
            for (int repeat = 1; repeat <= REPEATS; repeat++) {
                for (byte[] bytes : batches) {
                    RowBatch batch = RowBatch.decode(bytes);
                    feeds.get(batch.table()).add(batch);
                    rows += batch.size();
                }
                if (repeat % REPEATS_PER_COMMIT == 0 || repeat == REPEATS) {
                    assertThat(feeds.values()).allMatch(Feed::commit);
                }
            }
            System.out.printf(
                    "%,d rows: %.1f CPU-seconds in the writing thread, %.1f in the process; %.0f MB stored%n",
                    rows,
                    (ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - thread) / 1e9,
                    processCpu().minus(process).toMillis() / 1e3,
                    Rows.files(folder, ".parquet").stream()
                                    .mapToLong(file -> file.toFile().length())
                                    .sum()
                            / 1e6);
        }
    }

    private static Duration processCpu() {
        return ProcessHandle.current().info().totalCpuDuration().orElseThrow();
    }

    /** A headline every half hour, which pairs with a third of the trades. */
    private static List<byte[]> batches() throws IOException {
        List<byte[]> batches = new ArrayList<>();
        List<RowBatchBuilder> open = TABLES.stream().map(RowBatchBuilder::new).toList();
        Path dump = Samples.path("binance_dumps/BTCUSDT-trades-2019-04-01-head.csv.gz");
        try (BufferedReader lines =
                new BufferedReader(new InputStreamReader(new GZIPInputStream(Files.newInputStream(dump)), UTF_8))) {
            long count = 0;
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                String[] fields = line.split(",", -1);
                long id = Long.parseLong(fields[0]);
                BigDecimal price = new BigDecimal(fields[1]);
                BigDecimal size = new BigDecimal(fields[2]);
                long time = Long.parseLong(fields[4]) * Micros.MILLI;
                String side = Boolean.parseBoolean(fields[5]) ? "sell" : "buy";
                long minute = Micros.floor(time, Micros.MINUTE);
                long published = Micros.floor(time, 30 * Micros.MINUTE);
                String newsId = Long.toHexString(published);
                String title = "Bitcoin steadies as traders weigh the central bank's next move " + newsId;
                open.get(0)
                        .add(
                                "binance",
                                "BTCUSDT",
                                id,
                                price,
                                size,
                                side,
                                time,
                                Rows.NOON + count * 10,
                                1L,
                                "replay",
                                null,
                                0L,
                                count);
                open.get(1)
                        .add(
                                "BTCUSDT",
                                price,
                                size,
                                time,
                                title,
                                0.25,
                                published,
                                minute,
                                minute + Micros.MINUTE,
                                "binance",
                                id,
                                side,
                                newsId,
                                MACRO,
                                1L);
                if (count % 3 == 0) {
                    open.get(2).add("binance", "BTCUSDT", id, time, price, size, newsId, title, 0.25, published);
                }
                if (++count % TRADES_PER_BATCH == 0) {
                    open.forEach(batch -> batches.add(batch.toBytes()));
                    open = TABLES.stream().map(RowBatchBuilder::new).toList();
                }
            }
        }
        return batches;
    }
}
