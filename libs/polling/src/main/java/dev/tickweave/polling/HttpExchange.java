package dev.tickweave.polling;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.quarkus.rest.client.reactive.QuarkusRestClientBuilder;
import io.vertx.core.Vertx;
import jakarta.ws.rs.ProcessingException;
import jakarta.ws.rs.client.ClientRequestContext;
import jakarta.ws.rs.client.ClientRequestFilter;
import jakarta.ws.rs.core.Response;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.time.Duration;
import java.util.Base64;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;

/**
 * One call of a REST client interface at one address. It has a client of its own, because only closing the client stops
 * a reply that drips or never ends, and polls are too far apart to share a connection.
 */
final class HttpExchange implements ClientRequestFilter {
    private final URI url;
    private final boolean redirected;
    private volatile boolean timedOut;

    /** The address of a redirect is complete. Any other gets the call's parameters after its own. */
    HttpExchange(URI url, boolean redirected) {
        this.url = url;
        this.redirected = redirected;
    }

    <C extends Closeable> Reply run(Vertx vertx, Duration timeout, Class<C> api, Function<C, Response> call) {
        C client = QuarkusRestClientBuilder.newBuilder()
                .baseUri(URI.create(origin()))
                .userAgent("Tickweave")
                .connectTimeout(timeout.toMillis(), TimeUnit.MILLISECONDS)
                .readTimeout(timeout.toMillis(), TimeUnit.MILLISECONDS)
                .enableCompression(true)
                .disableDefaultMapper(true)
                .register(this)
                .build(api);
        long timer = vertx.setTimer(Math.max(1, timeout.toMillis()), fired -> {
            timedOut = true;
            close(client);
        });
        try {
            Reply reply = read(call.apply(client));
            if (!timedOut) {
                return reply;
            }
        } catch (ProcessingException | IOException | UncheckedIOException e) {
            if (!timedOut) {
                throw unreachable(e);
            }
        } finally {
            vertx.cancelTimer(timer);
            close(client);
        }
        throw new PollFailure(
                PollFailure.Kind.PASSING,
                "no whole reply from " + url.getHost() + " in " + timeout.toMillis() / 1e3 + " s");
    }

    /** Users give whole addresses, which must go out as they were written and not be read as path templates. */
    @Override
    public void filter(ClientRequestContext request) {
        String query = url.getRawQuery() == null ? "" : "?" + url.getRawQuery();
        String parameters = request.getUri().getRawQuery();
        if (parameters != null && !redirected) {
            query += (query.isEmpty() ? "?" : "&") + parameters.replace("+", "%20");
        }
        String path = url.getRawPath().isEmpty() ? "/" : url.getRawPath();
        request.setUri(URI.create(URI.create(origin() + path + query).toASCIIString()));
        if (url.getUserInfo() != null) {
            String login = Base64.getEncoder().encodeToString(url.getUserInfo().getBytes(UTF_8));
            request.getHeaders().putSingle("Authorization", "Basic " + login);
        }
    }

    private String origin() {
        return url.getScheme().toLowerCase(Locale.ROOT) + "://" + url.getHost()
                + (url.getPort() < 0 ? "" : ":" + url.getPort());
    }

    private static Reply read(Response response) throws IOException {
        byte[] body = response.hasEntity()
                ? response.readEntity(InputStream.class).readNBytes(Fetcher.MAX_BYTES + 1)
                : new byte[0];
        if (body.length > Fetcher.MAX_BYTES) {
            throw new PollFailure(
                    PollFailure.Kind.LASTING, "the reply is past the limit of " + (Fetcher.MAX_BYTES >> 20) + " MB");
        }
        Map<String, String> headers = new HashMap<>();
        response.getStringHeaders()
                .forEach((name, values) -> headers.put(name.toLowerCase(Locale.ROOT), values.get(0)));
        return new Reply(response.getStatus(), headers, body);
    }

    private static void close(Closeable client) {
        try {
            client.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private PollFailure unreachable(Exception failure) {
        Throwable cause = failure;
        while (cause.getCause() != null) {
            cause = cause.getCause();
        }
        // A timeout's message repeats the path and the query, which may hold a secret.
        String why = Objects.toString(cause.getMessage(), cause.getClass().getSimpleName())
                .replaceAll(" while executing .*|\\?\\S*", "");
        return new PollFailure(PollFailure.Kind.PASSING, "no reply from " + url.getHost() + " (" + why + ")");
    }
}
