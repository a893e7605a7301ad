package dev.tickweave.polling;

import dev.tickweave.core.settings.PollSettings;
import dev.tickweave.core.settings.Settings;
import io.vertx.core.Vertx;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.Response;
import java.io.Closeable;
import java.net.URI;
import java.net.URISyntaxException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/**
 * Calls REST client interfaces with a bound on time and size, obeying {@code Retry-After}. It blocks, and any worker
 * thread may call it. An address may hold a key, so failures name only its host.
 */
@Singleton
public final class Fetcher {
    /** The largest reply, after unpacking. FRED's longest is about 10 MB. */
    public static final int MAX_BYTES = 16 << 20;

    private static final int MAX_REDIRECTS = 5;
    private static final Set<Integer> REDIRECTS = Set.of(301, 302, 303, 307, 308);

    private final Vertx vertx;
    private final Clock clock;
    private final Duration timeout;
    private final Map<String, Instant> closedUntil = new ConcurrentHashMap<>();

    @Inject
    Fetcher(Vertx vertx, Clock clock, Settings settings) {
        this(vertx, clock, PollSettings.from(settings).timeout());
    }

    /** The timeout covers a whole reply, so a server that drips bytes cannot hold a poll. */
    public Fetcher(Vertx vertx, Clock clock, Duration timeout) {
        this.vertx = vertx;
        this.clock = clock;
        this.timeout = timeout;
    }

    /** Follows redirects, for an address that is public. */
    public <C extends Closeable> Reply get(URI url, Class<C> api, Function<C, Response> call) {
        return follow(url, api, call, false);
    }

    /** Follows redirects only within the same server, so that a key goes nowhere else. */
    public <C extends Closeable> Reply getWithKey(URI url, Class<C> api, Function<C, Response> call) {
        return follow(url, api, call, true);
    }

    private <C extends Closeable> Reply follow(URI first, Class<C> api, Function<C, Response> call, boolean keyed) {
        String endpoint = first.getRawAuthority() + first.getRawPath();
        Instant opens = closedUntil.getOrDefault(endpoint, Instant.MIN);
        if (clock.instant().isBefore(opens)) {
            throw new PollFailure(PollFailure.Kind.RATE_LIMITED, "the server asked for no requests until " + opens);
        }
        URI url = first;
        for (int hops = 0; hops <= MAX_REDIRECTS; hops++) {
            Reply reply = new HttpExchange(url, hops > 0).run(vertx, timeout, api, call);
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
}
