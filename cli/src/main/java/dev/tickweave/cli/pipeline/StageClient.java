package dev.tickweave.cli.pipeline;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.refusal.RefusedException;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;

/** Asks a stage over HTTP how it is doing. */
public record StageClient(String host, int port) {
    private static final Duration QUICK = Duration.ofSeconds(5);
    private static final Duration FLUSH_PATIENCE = Duration.ofMinutes(10);

    /** A status of 0 means that nothing answered. */
    record Reply(int status, String body) {
        boolean isOk() {
            return status == HttpURLConnection.HTTP_OK;
        }
    }

    /** Why it is not ready; empty if it is. */
    public Optional<String> whyNotReady() {
        Reply reply = call("GET", "/q/health/ready", QUICK);
        if (reply.isOk()) {
            return Optional.empty();
        }
        return Optional.of(reply.status() == 0 ? "it does not answer" : failedChecks(reply));
    }

    /** How many records each of its readers has yet to process. */
    public Map<String, Long> lag() {
        return metrics().map(StageMetrics::lag).orElse(Map.of());
    }

    /** Empty if it does not answer. */
    Optional<StageMetrics> metrics() {
        return Optional.of(call("GET", "/q/metrics", QUICK))
                .filter(reply -> reply.status() != 0)
                .map(reply -> new StageMetrics(reply.body()));
    }

    /** Asks sink-writer to commit all that is in the table topics. */
    Reply flush() {
        return call("POST", "/flush", FLUSH_PATIENCE);
    }

    private static String failedChecks(Reply reply) {
        try {
            List<String> failed = new ArrayList<>();
            for (JsonNode check : Json.readObject(reply.body().getBytes(UTF_8)).path("checks")) {
                if (!check.path("status").asText().equals("UP")) {
                    StringJoiner data = new StringJoiner(", ", " (", ")").setEmptyValue("");
                    check.path("data")
                            .properties()
                            .forEach(e ->
                                    data.add(e.getKey() + ": " + e.getValue().asText()));
                    failed.add(check.path("name").asText() + data);
                }
            }
            return String.join("; ", failed);
        } catch (RefusedException e) {
            return "HTTP " + reply.status();
        }
    }

    // Not java.net.http, which takes half a second to load.
    private Reply call(String method, String path, Duration patience) {
        try {
            URI address = URI.create("http://" + host + ":" + port + path);
            HttpURLConnection connection = (HttpURLConnection) address.toURL().openConnection(Proxy.NO_PROXY);
            connection.setRequestMethod(method);
            connection.setRequestProperty("Accept", "text/plain, */*");
            connection.setConnectTimeout((int) QUICK.toMillis());
            connection.setReadTimeout((int) patience.toMillis());
            int status = connection.getResponseCode();
            try (InputStream body = status < 400 ? connection.getInputStream() : connection.getErrorStream()) {
                return new Reply(status, body == null ? "" : new String(body.readAllBytes(), UTF_8));
            }
        } catch (IOException e) {
            return new Reply(0, "");
        }
    }
}
