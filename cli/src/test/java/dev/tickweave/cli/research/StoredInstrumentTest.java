package dev.tickweave.cli.research;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tickweave.cli.InProcess;
import dev.tickweave.core.table.Tables;
import dev.tickweave.core.time.Micros;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A replay is refused before anything starts, if its trades cannot be of the instrument that the lake has. */
class StoredInstrumentTest {
    private static final long START = Micros.of(Instant.parse("2024-08-08T23:54:00Z"));

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            5266583935,1,1,2024-08-08T23:54:16Z | its trade 5266583935 is of 2024-08-08T23:54:16Z, while trade 3735683259
            7,1,1,2025-08-08T00:00:00Z          | its trade 7 is of 2025-08-08T00:00:00Z
            9f-aa,1,1,2024-08-08T23:54:16Z      | its ids are opaque, and those are consecutive
            """)
    void fileOfAnotherMarketIsRefusedNamingTheOption(String row, String reason) throws IOException {
        Map<String, Object> candle = WrittenLake.candle("binance", START, 1, "1", "complete");
        candle.putAll(Map.of(
                "first_trade_id",
                3_735_683_259L,
                "last_trade_id",
                3_735_684_000L,
                "last_trade_time",
                START + 59 * Micros.SECOND));
        WrittenLake lake = WrittenLake.in(folder.resolve("lake")).add(Tables.CANDLES, List.of(candle));
        Path file = Files.writeString(folder.resolve("BTCUSDT.csv"), "trade_id,price,quantity,timestamp\n" + row);

        InProcess run = lake.run(
                "replay", file.toString(), "--data", folder.resolve("data").toString());

        assertThat(run.code()).isEqualTo(2);
        assertThat(run.err()).contains("binance:BTCUSDT as the trades already stored", reason, "--venue");
        assertThat(folder.resolve("data")).doesNotExist();
    }
}
