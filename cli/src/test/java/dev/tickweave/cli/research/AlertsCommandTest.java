package dev.tickweave.cli.research;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.tickweave.cli.InProcess;
import dev.tickweave.core.table.Tables;
import dev.tickweave.core.time.Micros;
import java.io.IOException;
import java.math.BigDecimal;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AlertsCommandTest {
    private static final long MIDNIGHT = Micros.startOf(LocalDate.of(2024, 3, 5));

    @TempDir
    Path folder;

    @Test
    void rulesAreTriedOnTradesWhereThereAreAnyAndElseOnCandles() throws IOException {
        List<String> closes = List.of("90", "100", "110", "95", "99", "104", "104");
        WrittenLake lake = WrittenLake.in(folder.resolve("lake"))
                .add(
                        Tables.CANDLES,
                        IntStream.range(0, closes.size())
                                .mapToObj(hour -> WrittenLake.candle(
                                        "binance", MIDNIGHT + hour * Micros.HOUR, 60, closes.get(hour), "reported"))
                                .toList())
                .add(Tables.ENRICHED_TRADES, List.of(trade(2, 250, "101"), trade(1, 241, "99"), trade(3, 255, "102")))
                .add(
                        Tables.FORECASTS,
                        List.of(Map.of(
                                "venue",
                                "binance",
                                "symbol",
                                "BTCUSDT",
                                "made_at",
                                MIDNIGHT + 3 * Micros.HOUR,
                                "horizon",
                                "1h",
                                "model",
                                "network",
                                "return_p05",
                                -0.1,
                                "return_p95",
                                0.1)))
                .add(Tables.NEWS, List.of(headline("Bridge hacked \u001b[2J")));
        Path rules = Files.writeString(folder.resolve("rules.yaml"), """
                alerts:
                  - {name: level, symbol: BTCUSDT, price: {crosses_above: 100}}
                  - {name: hacks, headline: {words: hack}}
                  - {name: odd, forecast: {outside: 1h}}
                  - {name: crowded, funding: {above: 0.05%}}
                """);

        InProcess run = lake.run("alerts", "test", rules.toString());

        assertThat(run.code()).as(run.err()).isZero();
        assertThat(run.out().replaceAll(" +", " "))
                .containsSubsequence(
                        "2024-03-05T01:00:00Z level binance:BTCUSDT - +10.00% - BTCUSDT crossed above 100",
                        "2024-03-05T02:00:00Z hacks binance:BTCUSDT - +10.00% - \"Bridge hacked",
                        "2024-03-05T03:00:00Z odd binance:BTCUSDT - +4.21% - BTCUSDT is -13.64%",
                        "2024-03-05T04:10:00Z level binance:BTCUSDT - -1.98% -",
                        "level 2 48.0",
                        "crowded - - - - - not tried",
                        "binance:BTCUSDT has only candles")
                .doesNotContain("\u001b");
        assertThat(lake.run("alerts", "test", rules.toString(), "--from=2025-01-01")
                        .code())
                .isEqualTo(2);
    }

    @Test
    void aTestMessageGoesToEachWebhookAndARefusalIsAFailure() throws IOException {
        List<String> bodies = new CopyOnWriteArrayList<>();
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            bodies.add(new String(exchange.getRequestBody().readAllBytes(), UTF_8));
            exchange.sendResponseHeaders(exchange.getRequestURI().getPath().startsWith("/bot") ? 200 : 404, -1);
            exchange.close();
        });
        server.start();
        try {
            String site = "http://127.0.0.1:" + server.getAddress().getPort();
            Map<String, String> settings = Map.of(
                    "TICKWEAVE_WEBHOOK_URL", site + "/hidden",
                    "TICKWEAVE_WEBHOOK_PHONE_URL", site + "/bot1:hidden/sendMessage?chat_id=7",
                    "TICKWEAVE_WEBHOOK_PHONE_FORMAT", "telegram");

            assertThat(InProcess.run(settings, "", "alerts", "send", "--to=phone")
                            .code())
                    .isZero();
            assertThat(bodies).singleElement().asString().contains("\"chat_id\":\"7\"", "This is a test");
            InProcess all = InProcess.run(settings, "", "alerts", "send");
            assertThat(all.code()).isEqualTo(1);
            assertThat(all.out() + all.err()).contains("HTTP 404", "phone").doesNotContain("hidden");
            assertThat(InProcess.run(settings, "", "alerts", "send", "--to=desk")
                            .err())
                    .contains("TICKWEAVE_WEBHOOK_DESK_URL");
        } finally {
            server.stop(0);
        }
    }

    private static Map<String, Object> trade(long id, long minute, String price) {
        return Map.of(
                "venue",
                "binance",
                "symbol",
                "BTCUSDT",
                "trade_id",
                id,
                "trade_time",
                MIDNIGHT + minute * Micros.MINUTE,
                "price",
                new BigDecimal(price),
                "quantity",
                BigDecimal.ONE);
    }

    private static Map<String, Object> headline(String title) {
        long time = MIDNIGHT + 2 * Micros.HOUR;
        return Map.of("news_id", "a", "title", title, "published_at", time, "known_at", time, "assets", List.of("BTC"));
    }
}
