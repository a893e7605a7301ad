package dev.tickweave.venues.protocol;

import dev.tickweave.core.time.Micros;
import java.net.URI;
import java.time.Clock;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;

/** One venue's REST API, asked one request at a time and never sooner than it allows. Safe for any thread. */
public final class RestApi {
    private static final int TOO_MANY_REQUESTS = 429;
    private static final int BANNED = 418;
    private static final long SHORTEST_PENALTY = Micros.SECOND;

    private final Hosts hosts;
    private final Http http;
    private final SourceHealth health;
    private final Clock clock;
    private final ReentrantLock turn = new ReentrantLock(true);
    private final AtomicLong notBeforeMicros = new AtomicLong();

    public RestApi(Hosts hosts, Http http, SourceHealth health, Clock clock) {
        this.hosts = hosts;
        this.http = http;
        this.health = health;
        this.clock = clock;
    }

    /**
     * Waits for its turn and makes a request.
     *
     * @param cost this request's share of the rate limit: how long the next one must wait
     */
    public Http.Reply get(String pathAndQuery, Map<String, String> headers, Duration cost) throws InterruptedException {
        turn.lockInterruptibly();
        try {
            while (nowMicros() < notBeforeMicros.get()) {
                TimeUnit.MICROSECONDS.sleep(notBeforeMicros.get() - nowMicros());
            }
            URI url = Hosts.join(hosts.rest(), pathAndQuery);
            pauseUntil(nowMicros() + Micros.of(cost));
            return obey(http.get(url, headers));
        } finally {
            turn.unlock();
        }
    }

    public void pauseUntil(long timeMicros) {
        notBeforeMicros.accumulateAndGet(timeMicros, Math::max);
    }

    public long nowMicros() {
        return Micros.now(clock);
    }

    private Http.Reply obey(Http.Reply reply) {
        if (reply.status() != 200) {
            pauseUntil(RetryAfter.untilMicros(reply.headers().get("retry-after"), nowMicros()));
        }
        if (reply.status() == TOO_MANY_REQUESTS || reply.status() == BANNED) {
            pauseUntil(nowMicros() + SHORTEST_PENALTY);
            throw VenueException.passing("the rate limit is reached (HTTP " + reply.status() + ") until "
                    + Micros.toIso(Micros.floor(notBeforeMicros.get(), Micros.SECOND)));
        }
        if (reply.status() == Hosts.REGION_BARRED) {
            hosts.divert().ifPresent(notice -> health.note(Hosts.class, notice));
        }
        return reply;
    }
}
