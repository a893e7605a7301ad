package dev.tickweave.sink.redis;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.tickweave.core.settings.stores.RedisSettings;
import dev.tickweave.core.store.Store;
import dev.tickweave.core.store.StoreException;
import dev.tickweave.core.table.Tables;
import dev.tickweave.embedded.Loopback;
import dev.tickweave.sink.Courier;
import dev.tickweave.sink.SampleRows;
import dev.tickweave.sink.TableTopics;
import dev.tickweave.testkit.ServiceProcess;
import dev.tickweave.testkit.TestBroker;
import dev.tickweave.testkit.Tools;
import io.vertx.core.Vertx;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RedisStoreIT {
    private static final String PASSWORD = "p@ss";

    @TempDir
    Path folder;

    private final int port = Loopback.freePort();

    @Test
    void mirrorsTheLatestValuesAndStartsOverOnceRedisHasLostThem() throws IOException {
        Process server = startServer();
        Vertx vertx = Vertx.vertx();
        try (Store store =
                new RedisStore(vertx, new RedisSettings(URI.create("redis://:p%40ss@127.0.0.1:" + port + "/2")))) {
            Courier courier = new Courier(store);
            courier.commit(SampleRows.trades(9, 2));
            courier.commit(SampleRows.trades(3, 1));
            courier.commit(
                    Tables.CANDLES,
                    List.of(SampleRows.candle(0, "1"), SampleRows.candle(0, "2.50"), SampleRows.candle(-1, "3")));

            assertThat(ask("HMGET", "tickweave:price:binance:BTCUSDT", "price", "time"))
                    .containsExactly("10", "2024-08-08T12:00:10Z");
            assertThat(ask("HMGET", "tickweave:candle:binance:BTCUSDT:1m", "close", "status"))
                    .containsExactly("2.5", "complete");
            assertThat(ask("HMGET", "tickweave:sentiment:binance:BTCUSDT", "sentiment", "news_title"))
                    .containsExactly("0.5", "Fund files for an ETF");

            courier.commit(Tables.CANDLES, List.of(SampleRows.candle(1, "4")));
            assertThat(courier.commitFrom(OptionalLong.of(1), SampleRows.trades(500, 1)))
                    .isFalse();
            assertThat(ask("HGET", "tickweave:price:binance:BTCUSDT", "price")).containsExactly("4");

            server.destroyForcibly().onExit().join();
            assertThatThrownBy(() -> courier.commit(SampleRows.trades(11, 1)))
                    .isInstanceOf(StoreException.class)
                    .hasMessageNotContaining("p%40ss");
            server = startServer();
            assertThat(store.position(Courier.shardOf(Tables.CANDLES))).isEmpty();
            assertThat(store.positions("candles")).contains(Map.of());
            courier.checkPositionsAreListed(Tables.CANDLES, SampleRows.candle(0, "1"));
        } finally {
            server.destroyForcibly();
            vertx.close();
        }
    }

    @Test
    void packagedWriterMirrorsWhatItReads() throws IOException {
        Process server = startServer();
        Map<String, String> stores = Map.of(
                "REDIS_URL",
                "redis://:p%40ss@127.0.0.1:" + port + "/2",
                "LAKEHOUSE_PATH",
                folder.resolve("lake").toString());
        try (TestBroker broker = TestBroker.start();
                TableTopics topics = new TableTopics(broker);
                ServiceProcess writer = ServiceProcess.start("sink-writer", broker.env(), stores)) {
            topics.send(Tables.ENRICHED_TRADES, 0, SampleRows.trades(9, 2));

            assertThat(writer.awaitReady().post("/flush").statusCode())
                    .as(writer::log)
                    .isEqualTo(200);
            assertThat(ask("HGET", "tickweave:price:binance:BTCUSDT", "price")).containsExactly("10");
        } finally {
            server.destroyForcibly();
        }
    }

    private Process startServer() throws IOException {
        Tools.path("redis-cli");
        Process server = new ProcessBuilder(
                        Tools.path("redis-server").toString(),
                        "--bind",
                        Loopback.HOST,
                        "--port",
                        "" + port,
                        "--save",
                        "",
                        "--requirepass",
                        PASSWORD)
                .directory(folder.toFile())
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start();
        await().until(() -> ask("PING").equals(List.of("PONG")));
        return server;
    }

    private List<String> ask(String... command) throws IOException {
        ProcessBuilder client =
                new ProcessBuilder(Tools.path("redis-cli").toString(), "-h", Loopback.HOST, "-p", "" + port, "-n", "2");
        client.command().addAll(List.of(command));
        client.environment().put("REDISCLI_AUTH", PASSWORD);
        return new String(client.start().getInputStream().readAllBytes(), UTF_8)
                .lines()
                .toList();
    }
}
