package dev.tickweave.sink.webhook;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.sun.net.httpserver.HttpServer;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.settings.stores.WebhookSettings;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class TelegramTest {
    private final List<JsonNode> messages = new CopyOnWriteArrayList<>();
    private final List<Duration> waits = new ArrayList<>();
    private Instant now = Instant.parse("2024-08-08T12:00:00Z");
    private volatile int status = 200;
    private volatile String reply = "{\"ok\":true}";
    private HttpServer server;

    @BeforeEach
    void listen() throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/bot1:token/sendMessage", exchange -> {
            messages.add(Json.readObject(exchange.getRequestBody().readAllBytes()));
            exchange.sendResponseHeaders(status, 0);
            exchange.getResponseBody().write(reply.getBytes(UTF_8));
            exchange.close();
        });
        server.start();
    }

    @AfterEach
    void stop() {
        server.stop(0);
    }

    @Test
    void aHeadlineStaysTextAndAGroupGetsTwentyAMinute() {
        Webhook webhook = webhook("-100");
        webhook.post(alert("<b>*Free*</b> @all /start #x at evil.com, $65,000.5"));
        now = now.plusSeconds(1);
        webhook.post(alert("Next"));

        assertThat(messages.get(0).has("parse_mode")).isFalse();
        assertThat(messages.get(0).path("chat_id").asText()).isEqualTo("-100");
        assertThat(messages.get(0).path("text").asText())
                .contains("<b>*Free*<", "$65,000.5")
                .doesNotContain("@all", "/start", "#x", "evil.com");
        assertThat(waits).containsExactly(Duration.ofSeconds(2));
    }

    @Test
    void thePauseThatTheReplyAsksForIsKept() {
        Webhook webhook = webhook("7");
        status = 429;
        reply = "{\"ok\":false,\"error_code\":429,\"parameters\":{\"retry_after\":30}}";
        assertThatThrownBy(() -> webhook.post(alert("A"))).hasMessageContaining("429");
        status = 200;
        now = now.plusSeconds(29);
        assertThatThrownBy(() -> webhook.post(alert("A"))).hasMessageContaining("429");
        now = now.plusSeconds(1);

        assertThat(webhook.post(alert("A"))).isEmpty();
        assertThat(messages).hasSize(2);
    }

    @Test
    void aWrongChatKeepsTheAlertAndABadMessageDoesNot() {
        Webhook webhook = webhook("7");
        status = 400;
        reply = "{\"ok\":false,\"description\":\"Bad Request: chat not found\"}";
        assertThatThrownBy(() -> webhook.post(alert("A")))
                .hasMessageContaining("chat_id")
                .hasMessageNotContaining("token");
        reply = "{\"ok\":false,\"description\":\"Bad Request: message is too long\"}";

        assertThat(webhook.post(alert("A"))).isPresent();
    }

    @Test
    void aStoryIsListedOnce() {
        ObjectNode alert = alert("Fell");
        ArrayNode headlines = alert.withObjectProperty("evidence").putArray("headlines");
        headlines.addObject().put("title", "Second report").put("story_id", "s").put("known_at", "2");
        headlines.addObject().put("title", "First report").put("story_id", "s").put("known_at", "1");
        webhook("7").post(alert);

        assertThat(messages.get(0).path("text").asText())
                .contains("Second report")
                .doesNotContain("First report");
    }

    private static ObjectNode alert(String summary) {
        ObjectNode alert = Json.object().put("alert_type", "hacks").put("alert_id", "a1");
        alert.putObject("evidence").put("summary", summary);
        return alert;
    }

    private Webhook webhook(String chat) {
        String url = "http://127.0.0.1:" + server.getAddress().getPort() + "/bot1:token/sendMessage?chat_id=" + chat;
        Settings settings = new Settings(Map.of("TICKWEAVE_WEBHOOK_URL", url, "TICKWEAVE_WEBHOOK_FORMAT", "telegram"));
        InstantSource time = () -> now;
        return new Webhook(WebhookSettings.from(settings).orElseThrow(), time.withZone(ZoneOffset.UTC), waits::add);
    }
}
