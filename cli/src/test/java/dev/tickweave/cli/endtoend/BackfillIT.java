package dev.tickweave.cli.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tickweave.testkit.LoopbackArchive;
import dev.tickweave.testkit.StubSite;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One {@code up --history}, with replays and backfills beside it, against a loopback archive. */
@Tag("slow")
class BackfillIT {
    private static final Duration MINUTE = Duration.ofMinutes(1);
    private static final Instant MAY_DAY = Instant.parse("2021-05-01T00:00:00Z");

    @TempDir
    Path folder;

    private final StubSite site = new StubSite();
    private final Map<String, String> env = Map.of(
            "TICKWEAVE_SOURCES", "binance,fred",
            "TICKWEAVE_BINANCE_SYMBOLS", "BTCUSDT",
            "TICKWEAVE_BINANCE_WS_URL", site.url("").replace("http", "ws"),
            "TICKWEAVE_BINANCE_REST_URL", site.url(""),
            "TICKWEAVE_BINANCE_ARCHIVE_URL", site.url(""),
            "TICKWEAVE_FRED_URL", site.url(""),
            "TICKWEAVE_FRED_SERIES", "DGS10");

    @Test
    void historyIsStoredBesideARecording() throws IOException {
        Instant today = Instant.now().truncatedTo(ChronoUnit.DAYS);
        Instant yesterday = today.minus(Duration.ofDays(1));
        LoopbackArchive.serveKlines(site, today.minus(Duration.ofDays(5)), today.plus(Duration.ofDays(2)));
        site.on(
                "/graph/fredgraph.csv",
                request -> StubSite.Answer.of(
                        200,
                        "observation_date,DGS10\n"
                                + (request.query().get("cosd").compareTo("2021") < 0 ? "2021-04-01,1.69\n" : "")
                                + "2024-01-02,3.95\n"));
        LoopbackArchive.publish(
                site,
                "/data/spot/daily/klines/ETHUSDT/1m/ETHUSDT-1m-2021-05-01.zip",
                LoopbackArchive.zip(LoopbackArchive.klines(MINUTE, MAY_DAY, MAY_DAY.plusSeconds(600))
                        + LoopbackArchive.klines(MINUTE, MAY_DAY.plusSeconds(720), MAY_DAY.plus(Duration.ofDays(1)))));
        LoopbackArchive.publish(
                site,
                "/data/spot/daily/trades/ETHUSDT/ETHUSDT-trades-2021-05-01.zip",
                LoopbackArchive.zip(trades(0, 10)));
        Path holed = Files.writeString(folder.resolve("ETHUSDT-trades.csv"), trades(0, 4) + trades(6, 10));

        try (site;
                Launch up = Launch.start(folder, env, "up", "--history", "2d", "--port", "0")) {
            up.awaitReady(folder.resolve("data"));
            await().atMost(Launch.PATIENCE).until(() -> up.err().contains("history"));
            assertThat(up.err()).contains("The history is stored");

            assertThat(run("replay", holed)).contains("1 open");
            assertThat(run("backfill", "ETHUSDT", "--from", "2021-05-01", "--to", "2021-05-02"))
                    .contains("1,438 downloaded");
            assertThat(run("backfill", "--what", "trades")).contains("1 file downloaded");
            up.signalGroup("INT").exitsWith(0);
        }

        assertThat(Launch.export(
                        folder, "candles", "--symbol", "BTCUSDT", "--width", "1d", "--from", yesterday, "--to", today))
                .map(BackfillIT::describe)
                .containsExactly("reported 7200 {\"DGS10\":3.95}");
        assertThat(Launch.export(folder, "candles", "--venue", "binance", "--width", "5m", "--to", "2021-05-01T00:15Z"))
                .map(BackfillIT::describe)
                // The first minute and the last of the trades are unproved, so the venue's own stand for them.
                .containsExactly("reported 9 {\"DGS10\":1.69}", "reported 9 {\"DGS10\":1.69}", "incomplete 15 null");
        assertThat(Launch.output(folder, "status")).contains("No open holes").containsPattern("ETHUSDT +1m +2 candles");
    }

    private String run(Object... arguments) {
        try (Launch command = Launch.start(folder, env, arguments)) {
            assertThat(command.exitsWith(0).err()).contains("Using the pipeline that is running");
            return command.out();
        }
    }

    /** One trade a minute. */
    private static String trades(int from, int to) {
        return IntStream.range(from, to)
                .mapToObj(i -> (100 + i) + ",10,1,10,"
                        + MAY_DAY.plusSeconds(60L * i + 1).toEpochMilli() + ",True,True\n")
                .collect(Collectors.joining());
    }

    private static String describe(JsonNode candle) {
        return candle.get("status").asText() + " " + candle.get("volume") + " " + candle.get("macro");
    }
}
