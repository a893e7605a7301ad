package dev.tickweave.cli.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tickweave.embedded.Loopback;
import dev.tickweave.testkit.TestDatabase;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class DemoIT {
    @Test
    void theDemoSurvivesBeingKilledRunsAgainAndTouchesNoOutsideStore(@TempDir Path folder) throws IOException {
        Path data = folder.resolve("data/demo");
        try (ServerSocketChannel outside =
                ServerSocketChannel.open().bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))) {
            outside.configureBlocking(false);
            Files.writeString(folder.resolve(".env"), """
                    KAFKA_BOOTSTRAP_SERVERS=ADDRESS
                    DATABASE_URL=postgresql://user:password@ADDRESS/real
                    SUPABASE_URL=http://ADDRESS
                    SUPABASE_KEY=key
                    REDIS_URL=redis://ADDRESS
                    TICKWEAVE_WEBHOOK_URL=http://ADDRESS
                    LAKEHOUSE_PATH=real-lake
                    """.replace(
                            "ADDRESS", Loopback.HOST + ":" + outside.socket().getLocalPort()));

            try (Launch killed = Launch.start(folder, Map.of(), "demo", "--port", 0)) {
                JsonNode run = killed.awaitReady(data);
                assertThat(run.get("stages")).hasSize(6);
                await().atMost(Launch.PATIENCE).until(() -> count(run, "candles") > 500);
                killed.signalGroup("KILL").exitsWith(137).leavesNoProcess();
            }
            try (Launch again = Launch.start(folder, Map.of(), "demo", "--port", 0)) {
                JsonNode run = again.awaitReady(data);
                await().atMost(Launch.PATIENCE)
                        .until(() -> count(
                                        run,
                                        "enriched_trades WHERE trade_time > '"
                                                + run.get("started").asText() + "'")
                                > 0);
                again.signalGroup("TERM").exitsWith(0).leavesNoProcess();
            }

            assertThat(outside.accept()).isNull();
        }
        assertThat(folder.resolve("real-lake")).doesNotExist();
        assertThat(Launch.export(folder, "enriched_trades", "--data", data))
                .hasSizeGreaterThan(10_000)
                .anyMatch(trade ->
                        trade.hasNonNull("news_title") && !trade.get("macro").isEmpty())
                .extracting(trade -> trade.get("symbol").asText() + " " + trade.get("trade_id"))
                .doesNotHaveDuplicates();
        assertThat(Launch.export(folder, "dead_letters", "--data", data)).isEmpty();
    }

    private static long count(JsonNode run, String from) {
        return (Long) TestDatabase.query(run.get("postgres").asText(), "SELECT count(*) FROM " + from)
                .get(0)
                .get("count");
    }
}
