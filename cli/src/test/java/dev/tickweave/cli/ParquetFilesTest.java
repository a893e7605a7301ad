package dev.tickweave.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tickweave.cli.duckdb.DuckDb;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ParquetFilesTest {
    @TempDir
    Path folder;

    @Test
    void candlesTradesAndNewsAreReadFromParquet() throws IOException, SQLException {
        Path candles = parquet("BTC_USDT-5m [a*].parquet", """
                select timestamptz '2024-01-01 00:00:00Z' + interval (5 * i) minute as date, 1.234::double as open,
                    2.5::float as high, 0.00001::double as low, 2::decimal(38, 18) as close, 1500 as volume
                from range(2) t(i)""");
        Path trades = parquet("trades.parquet", """
                select 'ETHUSDT' as symbol, 7 as trade_id, 2000.5::double as price, 0.25::double as quantity,
                    timestamp '2024-01-01 00:10:00.123456' as timestamp""");
        Path news = parquet("news.parquet", """
                select 'Bitcoin, "up"' as title, timestamp_ns '2024-01-01 00:01:00' as published_at, ['BTC', 'ETH'] as assets""");

        List<String> records = inspect(candles, trades, news).out().lines().toList();

        assertThat(records).hasSize(4);
        assertThat(records.get(0)).contains("\"Bitcoin, \\\"up\\\"\"", "2024-01-01T00:01:00Z", "[\"BTC\",\"ETH\"]");
        assertThat(records.get(3))
                .endsWith("\"symbol\":\"BTCUSDT\",\"width\":\"5m\",\"window_start\":\"2024-01-01T00:05:00Z\","
                        + "\"open\":1.234,\"high\":2.5,\"low\":0.00001,\"close\":2,\"volume\":1500}");
        assertThat(records.get(1)).contains("\"price\":2000.5", "\"timestamp_us\":1704067800123456");
    }

    @Test
    void aParquetFileThatIsCutShortIsRefusedByName() throws IOException {
        Path cut = Files.writeString(folder.resolve("cut.parquet"), "PAR1 and no more than that");

        assertThat(inspect(cut).err())
                .startsWith(cut + ": it cannot be read as Parquet")
                .hasLineCount(1);
    }

    private Path parquet(String name, String query) throws IOException, SQLException {
        Path written = folder.resolve("written");
        try (DuckDb duck = DuckDb.open()) {
            duck.execute("copy (" + query + ") to " + DuckDb.literal(written) + " (format parquet)");
        }
        return Files.move(written, folder.resolve(name));
    }

    private static InProcess inspect(Path... files) {
        return InProcess.run(
                Map.of(),
                "",
                Stream.concat(Stream.of("inspect"), Stream.of(files).map(Path::toString))
                        .toArray(String[]::new));
    }
}
