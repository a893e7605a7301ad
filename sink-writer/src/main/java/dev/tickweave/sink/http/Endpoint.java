package dev.tickweave.sink.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tickweave.core.store.StoreException;
import dev.tickweave.sink.store.Replies;
import java.io.ByteArrayOutputStream;
import java.net.http.HttpClient;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;

/** Sends requests with a limit on their time and on their reply. It follows no redirect, which could leak a secret. */
public final class Endpoint {
    private static final int LONGEST_REPLY_BYTES = 64 * 1024;
    private static final Duration CONNECT_PATIENCE = Duration.ofSeconds(10);

    /** A reply, with the start of its body. */
    public record Reply(int status, HttpHeaders headers, String body) {
        public boolean isSuccess() {
            return status >= 200 && status < 300;
        }
    }

    private final String name;
    private final Duration patience;
    private final HttpClient client = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(CONNECT_PATIENCE)
            .build();

    /** The name stands for the address in messages, since an address may hold a secret. */
    public Endpoint(String name, Duration patience) {
        this.name = name;
        this.patience = patience;
    }

    /** Throws a {@link StoreException} if no reply comes. */
    public Reply send(HttpRequest.Builder request) {
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        CompletableFuture<HttpResponse<Void>> exchange = client.sendAsync(
                request.header("User-Agent", "tickweave").build(),
                HttpResponse.BodyHandlers.ofByteArrayConsumer(chunk ->
                        chunk.filter(bytes -> body.size() < LONGEST_REPLY_BYTES).ifPresent(body::writeBytes)));
        try {
            HttpResponse<Void> response = Replies.await(name, exchange, patience);
            return new Reply(response.statusCode(), response.headers(), body.toString(UTF_8));
        } finally {
            exchange.cancel(true);
        }
    }
}
