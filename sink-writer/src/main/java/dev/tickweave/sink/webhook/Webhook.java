package dev.tickweave.sink.webhook;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.settings.stores.WebhookSettings;
import dev.tickweave.core.store.StoreException;
import dev.tickweave.sink.http.Endpoint;
import jakarta.ws.rs.core.UriBuilder;
import java.net.URI;
import java.security.GeneralSecurityException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** Posts one alert at a time, and keeps to any pause that the receiver asks for. */
final class Webhook {
    private static final Duration PATIENCE = Duration.ofSeconds(15);
    private static final long LONGEST_PAUSE_SECONDS = 3_600;
    /** These fault the one request. Any other status, such as 401 or 404, faults the receiver or its address. */
    private static final Set<Integer> NEVER_ACCEPTED = Set.of(400, 413, 422);

    /** The webhook is deleted or its token is wrong. Discord restricts an address that keeps trying. */
    private static final Set<Integer> GONE_FROM_DISCORD = Set.of(401, 404);

    private static final String HMAC = "HmacSHA256";

    private final WebhookSettings settings;
    private final Clock clock;
    private final Endpoint endpoint;
    private Instant pausedUntil = Instant.MIN;
    private String pausedBecause = "";

    Webhook(WebhookSettings settings, Clock clock) {
        this.settings = settings;
        this.clock = clock;
        this.endpoint = new Endpoint(settings.toString(), PATIENCE);
    }

    /** Returns the reason if the receiver will never take this alert, and throws if it may do so later. */
    Optional<String> post(ObjectNode alert) {
        if (clock.instant().isBefore(pausedUntil)) {
            throw new StoreException(pausedBecause);
        }
        Endpoint.Reply reply = send(alert);
        if (reply.isSuccess()) {
            return Optional.empty();
        }
        // The reply's body is left out, since error pages tend to repeat the address.
        String answer = settings + " answered HTTP " + reply.status();
        if (NEVER_ACCEPTED.contains(reply.status())) {
            return Optional.of(answer);
        }
        if (settings.form() == WebhookSettings.Form.DISCORD && GONE_FROM_DISCORD.contains(reply.status())) {
            pausedUntil = Instant.MAX;
            pausedBecause =
                    answer + ", so it is not asked again. Give TICKWEAVE_WEBHOOK_URL a live webhook, and restart.";
            throw new StoreException(pausedBecause);
        }
        reply.retryAfter()
                .filter(seconds -> seconds.matches("\\d{1,9}(\\.\\d+)?"))
                .ifPresent(seconds -> {
                    pausedUntil = clock.instant().plusSeconds(Math.min(LONGEST_PAUSE_SECONDS, (long)
                            Math.ceil(Double.parseDouble(seconds))));
                    pausedBecause = answer;
                });
        throw new StoreException(answer);
    }

    private Endpoint.Reply send(ObjectNode alert) {
        byte[] body = Json.toBytes(
                switch (settings.form()) {
                    case JSON -> alert;
                    case SLACK -> new ChatMessage(alert).forSlack();
                    case DISCORD -> new ChatMessage(alert).forDiscord();
                });
        Map<String, String> headers = new HashMap<>();
        headers.put("Idempotency-Key", alert.path("alert_id").asText().replaceAll("\\P{Graph}", "_"));
        String userInfo = settings.url().getUserInfo();
        if (userInfo != null) {
            headers.put("Authorization", "Basic " + Base64.getEncoder().encodeToString(userInfo.getBytes(UTF_8)));
        }
        if (settings.secret() != null) {
            String now = Long.toString(clock.instant().getEpochSecond());
            headers.put("X-Tickweave-Timestamp", now);
            headers.put("X-Tickweave-Signature", "sha256=" + signature(settings.secret(), now, body));
        }
        return endpoint.send("POST", address(), headers, body);
    }

    /** Unless it is told to wait, Discord answers before it has saved a message, and so hides a failure. */
    private URI address() {
        return settings.form() == WebhookSettings.Form.DISCORD
                ? UriBuilder.fromUri(settings.url())
                        .replaceQueryParam("wait", true)
                        .build()
                : settings.url();
    }

    private static String signature(String secret, String timestamp, byte[] body) {
        try {
            Mac mac = Mac.getInstance(HMAC);
            mac.init(new SecretKeySpec(secret.getBytes(UTF_8), HMAC));
            mac.update((timestamp + ".").getBytes(UTF_8));
            return HexFormat.of().formatHex(mac.doFinal(body));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("Every JDK has " + HMAC, e);
        }
    }
}
