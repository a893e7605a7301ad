package dev.tickweave.core.alert;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.settings.stores.WebhookSettings;
import java.net.URI;
import java.security.GeneralSecurityException;
import java.time.Instant;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** The request that delivers one alert to one webhook, whichever client sends it. Its body is JSON. */
public record WebhookPost(URI address, Map<String, String> headers, String body) {
    private static final String HMAC = "HmacSHA256";

    /** Takes an alert's row, as JSON. */
    public static WebhookPost of(JsonNode alert, WebhookSettings webhook, Instant now) {
        String body = new String(
                Json.toBytes(
                        switch (webhook.form()) {
                            case JSON -> alert;
                            case SLACK -> new ChatMessage(alert).forSlack();
                            case DISCORD -> new ChatMessage(alert).forDiscord();
                            case TELEGRAM -> new ChatMessage(alert).forTelegram(webhook.chatId());
                        }),
                UTF_8);
        Map<String, String> headers = new HashMap<>();
        headers.put("Idempotency-Key", alert.path("alert_id").asText().replaceAll("\\P{Graph}", "_"));
        String userInfo = webhook.url().getUserInfo();
        if (userInfo != null) {
            headers.put("Authorization", "Basic " + Base64.getEncoder().encodeToString(userInfo.getBytes(UTF_8)));
        }
        if (webhook.secret() != null) {
            String seconds = Long.toString(now.getEpochSecond());
            headers.put("X-Tickweave-Timestamp", seconds);
            headers.put("X-Tickweave-Signature", "sha256=" + signature(webhook.secret(), seconds + "." + body));
        }
        return new WebhookPost(addressOf(webhook), headers, body);
    }

    @Override
    public String toString() {
        return "A post to " + address.getHost();
    }

    /** Unless it is told to wait, Discord answers before it has saved a message, and so hides a failure. */
    private static URI addressOf(WebhookSettings webhook) {
        URI url = webhook.url();
        if (webhook.form() != WebhookSettings.Form.DISCORD) {
            return url;
        }
        String others = Arrays.stream(Objects.toString(url.getRawQuery(), "").split("&", -1))
                .filter(parameter -> !parameter.isEmpty() && !parameter.startsWith("wait="))
                .map(parameter -> parameter + "&")
                .collect(Collectors.joining());
        return URI.create(url.toString().replaceFirst("[?#].*", "") + "?" + others + "wait=true");
    }

    private static String signature(String secret, String signed) {
        try {
            Mac mac = Mac.getInstance(HMAC);
            mac.init(new SecretKeySpec(secret.getBytes(UTF_8), HMAC));
            return HexFormat.of().formatHex(mac.doFinal(signed.getBytes(UTF_8)));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("Every JDK has " + HMAC, e);
        }
    }
}
