package dev.tickweave.testkit;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;

/** Stands before an S3 server that checks no signatures, and fails calls or behaves as Google Cloud Storage does. */
public final class BucketFront implements AutoCloseable {
    private static final String GOOGLE_CONDITION = "x-goog-if-generation-match";

    /** This many log entries are stored, and then answered with an error. */
    public final AtomicInteger repliesToLose = new AtomicInteger();

    /** This many calls of any kind are answered with an error, and take no effect. */
    public final AtomicInteger callsToRefuse = new AtomicInteger();

    private final HttpClient client =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final HttpServer server;
    private final URI bucket;
    private final boolean google;

    public BucketFront(URI bucket, boolean google) throws IOException {
        this.bucket = bucket;
        this.google = google;
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            try (exchange) {
                exchange.getResponseHeaders().set("Connection", "close");
                forward(exchange);
            }
        });
        server.start();
    }

    public String url() {
        return "http://127.0.0.1:" + server.getAddress().getPort();
    }

    private void forward(HttpExchange exchange) throws IOException {
        Headers given = exchange.getRequestHeaders();
        byte[] body = exchange.getRequestBody().readAllBytes();
        if (callsToRefuse.get() > 0) {
            callsToRefuse.decrementAndGet();
            exchange.sendResponseHeaders(503, -1);
            return;
        }
        HttpRequest.Builder request = HttpRequest.newBuilder(bucket.resolve(exchange.getRequestURI()))
                .method(exchange.getRequestMethod(), HttpRequest.BodyPublishers.ofByteArray(body));
        for (String name : google ? List.of("Range") : List.of("Range", "If-None-Match")) {
            Optional.ofNullable(given.getFirst(name)).ifPresent(value -> request.header(name, value));
        }
        if (google && given.containsKey(GOOGLE_CONDITION)) {
            boolean mixed = given.keySet().stream().anyMatch(name -> name.startsWith("X-amz-"));
            String signature = given.getFirst("Authorization");
            if (mixed || !signature.startsWith("GOOG4-HMAC-SHA256 ") || !signature.contains(GOOGLE_CONDITION)) {
                exchange.sendResponseHeaders(400, -1);
                return;
            }
            request.header("If-None-Match", "*");
        }
        HttpResponse<byte[]> reply = client.sendAsync(request.build(), HttpResponse.BodyHandlers.ofByteArray())
                .join();
        boolean commit = exchange.getRequestMethod().equals("PUT")
                && exchange.getRequestURI().getPath().endsWith(".json");
        if (commit && repliesToLose.get() > 0) {
            repliesToLose.decrementAndGet();
            exchange.sendResponseHeaders(500, -1);
            return;
        }
        for (String name : List.of("Content-Length", "Last-Modified", "Content-Type")) {
            reply.headers()
                    .firstValue(name)
                    .ifPresent(value -> exchange.getResponseHeaders().set(name, value));
        }
        exchange.sendResponseHeaders(reply.statusCode(), reply.body().length == 0 ? -1 : reply.body().length);
        exchange.getResponseBody().write(reply.body());
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
