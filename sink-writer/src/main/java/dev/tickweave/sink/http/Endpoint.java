package dev.tickweave.sink.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tickweave.sink.store.Replies;
import jakarta.ws.rs.ProcessingException;
import jakarta.ws.rs.client.Client;
import jakarta.ws.rs.client.ClientBuilder;
import jakarta.ws.rs.client.Entity;
import jakarta.ws.rs.client.Invocation;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Sends JSON through Quarkus's REST client, one request at a time, with a limit on its time and on its reply. It
 * follows no redirect, which could leak a secret.
 */
public final class Endpoint {
    private static final int LONGEST_REPLY_BYTES = 64 * 1024;
    private static final Duration CONNECT_PATIENCE = Duration.ofSeconds(10);

    /** The client limits only the pauses in a reply, so the caller waits for the whole of it from another thread. */
    private final ExecutorService threads = Executors.newCachedThreadPool(work -> {
        Thread thread = new Thread(work, "http");
        thread.setDaemon(true);
        return thread;
    });

    /** A reply, with the start of its body. */
    public record Reply(int status, Optional<String> retryAfter, String body, boolean whole) {
        public boolean isSuccess() {
            return status >= 200 && status < 300;
        }
    }

    private final String name;
    private final Duration patience;
    private @Nullable Client open;

    /** The name stands for the address in messages, since an address may hold a secret. */
    public Endpoint(String name, Duration patience) {
        this.name = name;
        this.patience = patience;
    }

    /** Throws a {@link dev.tickweave.core.store.StoreException} if no reply comes. */
    public synchronized Reply send(String method, URI url, Map<String, String> headers, byte @Nullable [] json) {
        Client client = open == null ? newClient() : open;
        open = null;
        Invocation.Builder request = client.target(url).request().header("User-Agent", "tickweave");
        headers.forEach(request::header);
        Future<Reply> exchange = threads.submit(() -> exchange(request, method, json));
        try {
            Reply reply = Replies.await(name, exchange, patience);
            open = reply.whole() ? client : null;
            return reply;
        } finally {
            if (open == null) {
                // Only closing the client drops a connection whose reply has not ended.
                exchange.cancel(true);
                client.close();
            }
        }
    }

    private Client newClient() {
        return ClientBuilder.newBuilder()
                .connectTimeout(CONNECT_PATIENCE.toMillis(), TimeUnit.MILLISECONDS)
                // Past our own limit, since this one's message would repeat the address.
                .readTimeout(2 * patience.toMillis(), TimeUnit.MILLISECONDS)
                .build();
    }

    private static Reply exchange(Invocation.Builder request, String method, byte @Nullable [] json)
            throws IOException {
        try {
            // Only when it is asked for a Response by name does the client stream the body instead of buffering it.
            Response response = json == null
                    ? request.method(method, Response.class)
                    : request.method(method, Entity.json(json), Response.class);
            byte[] body = response.hasEntity()
                    ? response.readEntity(InputStream.class).readNBytes(LONGEST_REPLY_BYTES)
                    : new byte[0];
            return new Reply(
                    response.getStatus(),
                    Optional.ofNullable(response.getHeaderString("Retry-After")),
                    new String(body, UTF_8),
                    body.length < LONGEST_REPLY_BYTES);
        } catch (ProcessingException e) {
            throw new IOException(Objects.requireNonNullElse(e.getCause(), e).getMessage(), e);
        }
    }
}
