package dev.tickweave.sink;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpServer;
import dev.tickweave.embedded.Loopback;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;

/** The far end of a webhook. */
public final class Receiver implements AutoCloseable {
    public record Post(URI address, Headers headers, String body, int status) {
        public String key() {
            return headers.getFirst("Idempotency-Key");
        }
    }

    private final HttpServer server;
    private final List<Post> posts = new CopyOnWriteArrayList<>();
    private volatile Function<String, Integer> statusByKey = key -> 200;

    public Receiver() throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            int status = statusByKey.apply(exchange.getRequestHeaders().getFirst("Idempotency-Key"));
            posts.add(new Post(
                    exchange.getRequestURI(),
                    exchange.getRequestHeaders(),
                    new String(exchange.getRequestBody().readAllBytes(), UTF_8),
                    status));
            if (status == 429) {
                exchange.getResponseHeaders().add("Retry-After", "30");
            }
            exchange.sendResponseHeaders(status, -1);
            exchange.close();
        });
        server.start();
    }

    public String url() {
        return "http://" + Loopback.HOST + ":" + server.getAddress().getPort() + "/hooks/secret-token";
    }

    public void answer(Function<String, Integer> statusByKey) {
        this.statusByKey = statusByKey;
    }

    public List<Post> posts() {
        return posts;
    }

    /** The idempotency keys of the posts that it accepted, in order. */
    public List<String> accepted() {
        return posts.stream()
                .filter(post -> post.status() == 200)
                .map(Post::key)
                .toList();
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
