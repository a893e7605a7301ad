package dev.tickweave.stage.polling;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpClientOptions;
import io.vertx.core.http.HttpClientRequest;
import io.vertx.core.http.HttpClientResponse;
import io.vertx.core.http.RequestOptions;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLEncoder;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * GETs with a bound on time and size, obeying {@code Retry-After}. It blocks, and any worker thread may call it. An
 * address may hold a key, so failures name only its host.
 */
public final class Fetcher {
    /** The largest reply, after unpacking. FRED's longest is about 10 MB. */
    public static final int MAX_BYTES = 16 << 20;

    private static final int MAX_REDIRECTS = 5;
    private static final Set<Integer> REDIRECTS = Set.of(301, 302, 303, 307, 308);

    private final HttpClient client;
    private final Clock clock;
    private final Duration timeout;
    private final Map<String, Instant> closedUntil = new ConcurrentHashMap<>();

    /** The timeout covers a whole reply, so a server that drips bytes cannot hold a poll. */
    public Fetcher(Vertx vertx, Clock clock, Duration timeout) {
        // Polls are minutes apart, and a connection kept that long has usually been dropped by the other side.
        this.client = vertx.createHttpClient(new HttpClientOptions()
                .setDecompressionSupported(true)
                .setKeepAlive(false)
                .setMaxPoolSize(8));
        this.clock = clock;
        this.timeout = timeout;
    }

    /** The endpoint with these parameters after any of its own. */
    public static URI withQuery(URI endpoint, Map<String, String> parameters) {
        String query = new TreeMap<>(parameters)
                .entrySet().stream()
                        .map(entry -> entry.getKey() + "="
                                + URLEncoder.encode(entry.getValue(), UTF_8).replace("+", "%20"))
                        .collect(Collectors.joining("&"));
        return URI.create(endpoint + (endpoint.getRawQuery() == null ? "?" : "&") + query);
    }

    /** Follows redirects, for an address that is public. */
    public Reply get(URI url, Map<String, String> headers) {
        return follow(url, headers, false);
    }

    /** Follows redirects only within the same server, so that a key goes nowhere else. */
    public Reply getWithKey(URI url, Map<String, String> headers) {
        return follow(url, headers, true);
    }

    private Reply follow(URI first, Map<String, String> headers, boolean keyed) {
        String endpoint = first.getRawAuthority() + first.getRawPath();
        Instant opens = closedUntil.getOrDefault(endpoint, Instant.MIN);
        if (clock.instant().isBefore(opens)) {
            throw new PollFailure(PollFailure.Kind.RATE_LIMITED, "the server asked for no requests until " + opens);
        }
        URI url = first;
        for (int hops = 0; hops <= MAX_REDIRECTS; hops++) {
            Reply reply = exchange(url, headers);
            Optional<String> location = reply.header("location");
            if (!REDIRECTS.contains(reply.status()) || location.isEmpty()) {
                if (reply.status() == 429 || reply.status() == 503) {
                    reply.retryAt(clock.instant()).ifPresent(time -> closedUntil.put(endpoint, time));
                }
                return reply;
            }
            url = redirected(url, location.get(), keyed);
        }
        throw new PollFailure(PollFailure.Kind.LASTING, "more than " + MAX_REDIRECTS + " redirects");
    }

    private static URI redirected(URI from, String location, boolean keyed) {
        URI to;
        try {
            to = from.resolve(new URI(location.strip()));
        } catch (URISyntaxException e) {
            throw new PollFailure(PollFailure.Kind.LASTING, "a redirect to something that is no address");
        }
        if (to.getHost() == null
                || !("https".equals(to.getScheme()) || from.getScheme().equals(to.getScheme()))) {
            throw new PollFailure(PollFailure.Kind.LASTING, "a redirect away from " + from.getScheme());
        }
        if (keyed && !from.getRawAuthority().equals(to.getRawAuthority())) {
            throw new PollFailure(
                    PollFailure.Kind.LASTING, "a redirect to " + to.getHost() + ", which is not given the key");
        }
        return to;
    }

    private Reply exchange(URI url, Map<String, String> headers) {
        RequestOptions options = new RequestOptions()
                .setAbsoluteURI(url.toASCIIString())
                .setConnectTimeout(timeout.toMillis())
                .putHeader("User-Agent", "Tickweave");
        headers.forEach(options::putHeader);
        if (url.getUserInfo() != null) {
            String login = Base64.getEncoder().encodeToString(url.getUserInfo().getBytes(UTF_8));
            options.putHeader("Authorization", "Basic " + login);
        }
        CompletableFuture<Reply> reply = new CompletableFuture<>();
        client.request(options).onFailure(reply::completeExceptionally).onSuccess(request -> send(request, reply));
        try {
            return reply.get(timeout.toMillis(), TimeUnit.MILLISECONDS);
        } catch (ExecutionException e) {
            throw e.getCause() instanceof PollFailure failure ? failure : unreachable(url, e.getCause());
        } catch (TimeoutException e) {
            throw new PollFailure(
                    PollFailure.Kind.PASSING,
                    "no whole reply from " + url.getHost() + " in " + timeout.toMillis() / 1e3 + " s");
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new PollFailure(PollFailure.Kind.PASSING, "the service is stopping");
        } finally {
            reply.cancel(false);
        }
    }

    private static void send(HttpClientRequest request, CompletableFuture<Reply> reply) {
        var unused = reply.whenComplete((whole, failure) -> {
            if (failure != null) {
                request.connection().close();
            }
        });
        request.response().onFailure(reply::completeExceptionally).onSuccess(response -> collect(response, reply));
        request.exceptionHandler(reply::completeExceptionally).end();
    }

    private static void collect(HttpClientResponse response, CompletableFuture<Reply> reply) {
        Map<String, String> headers = new HashMap<>();
        response.headers().forEach(header -> headers.put(header.getKey().toLowerCase(Locale.ROOT), header.getValue()));
        Buffer body = Buffer.buffer();
        response.exceptionHandler(reply::completeExceptionally);
        response.handler(chunk -> {
            if (body.length() + chunk.length() > MAX_BYTES) {
                reply.completeExceptionally(new PollFailure(
                        PollFailure.Kind.LASTING, "the reply is past the limit of " + (MAX_BYTES >> 20) + " MB"));
            } else {
                body.appendBuffer(chunk);
            }
        });
        response.endHandler(end -> reply.complete(new Reply(response.statusCode(), headers, body.getBytes())));
    }

    private static PollFailure unreachable(URI url, @Nullable Throwable cause) {
        String why = cause == null
                ? ""
                : Objects.toString(cause.getMessage(), cause.getClass().getSimpleName());
        return new PollFailure(
                PollFailure.Kind.PASSING,
                "no reply from " + url.getHost() + " (" + why.replaceAll("\\?\\S*", "") + ")");
    }
}
