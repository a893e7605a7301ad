package dev.tickweave.trades;

import dev.tickweave.core.json.Labels;
import dev.tickweave.core.kafka.KafkaSettings;
import dev.tickweave.core.table.SourceStatus;
import dev.tickweave.core.time.Micros;
import dev.tickweave.trades.feed.ContractPolls;
import dev.tickweave.trades.feed.Dialer;
import dev.tickweave.trades.feed.FeedKeeper;
import dev.tickweave.trades.feed.FeedParts;
import dev.tickweave.trades.publishing.Publisher;
import dev.tickweave.trades.publishing.SendBuffer;
import dev.tickweave.trades.refill.Refiller;
import dev.tickweave.trades.transport.HolesTopic;
import dev.tickweave.trades.transport.RestHttp;
import dev.tickweave.venues.protocol.RestApi;
import dev.tickweave.venues.protocol.SourceHealth;
import dev.tickweave.venues.protocol.TradeFeed;
import dev.tickweave.venues.protocol.TradeHistory;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import org.jboss.logging.Logger;

/** Records one venue: a thread each for its socket, its holes and its polls. Venues share nothing but the way to Kafka. */
final class VenueRecorder {
    /** What the recorders of all venues are given. */
    record Shared(
            Dialer dialer,
            SendBuffer sendBuffer,
            KafkaSettings kafka,
            MeterRegistry meters,
            Executor background,
            Clock clock,
            Duration silenceLimit) {}

    private static final Logger LOG = Logger.getLogger(VenueRecorder.class);

    private final Publisher publisher;
    private final SourceHealth health;
    private final FeedKeeper keeper;
    private final Thread feedThread;
    private final Optional<Thread> refillThread;
    private final Optional<Thread> pollThread;

    VenueRecorder(TradeFeed feed, Shared shared) {
        Clock clock = shared.clock();
        Publisher publisher = new Publisher(feed.name(), shared.sendBuffer(), shared.meters());
        SourceHealth health = new SourceHealth(feed.name(), clock, status -> announce(status, publisher));
        shared.meters().gauge("tickweave.source.up", Tags.of("source", feed.name()), health, VenueRecorder::isUp);
        publisher.status(health.status());
        this.publisher = publisher;
        this.health = health;

        RestApi rest = new RestApi(feed.hosts(), new RestHttp(), health, clock);
        Optional<TradeHistory> history = feed.history(rest);
        FeedParts parts = new FeedParts(feed, publisher, health, clock, Micros.of(shared.silenceLimit()));
        this.keeper = new FeedKeeper(parts, shared.dialer(), history, shared.background());
        ContractPolls polls = new ContractPolls(parts, feed.polls(rest));
        this.pollThread = polls.isEmpty()
                ? Optional.empty()
                : Optional.of(VenueThread.start(feed.name() + "-polls", health, polls::run));
        this.feedThread = VenueThread.start(feed.name() + "-feed", health, keeper::run);
        this.refillThread = history.map(trades -> VenueThread.start(feed.name() + "-refill", health, () -> {
            try (HolesTopic holes = new HolesTopic(shared.kafka())) {
                new Refiller(feed.instruments(), holes, trades, publisher, health, clock).run();
            }
        }));
    }

    SourceStatus status() {
        return health.status();
    }

    void repeatStatus() {
        health.repeat(publisher::status);
    }

    void beginStopping() {
        keeper.stop();
        refillThread.ifPresent(Thread::interrupt);
        pollThread.ifPresent(Thread::interrupt);
    }

    /** Waits, until a {@code System.nanoTime} deadline, for the frames already received to be passed on. */
    void awaitStopped(long deadlineNanos) throws InterruptedException {
        TimeUnit.NANOSECONDS.timedJoin(feedThread, deadlineNanos - System.nanoTime());
        health.stopped();
    }

    private static double isUp(SourceHealth health) {
        SourceStatus.State state = health.status().state();
        return state == SourceStatus.State.UP || state == SourceStatus.State.DEGRADED ? 1 : 0;
    }

    private static void announce(SourceStatus status, Publisher publisher) {
        String detail = status.detail();
        LOG.log(
                detail == null ? Logger.Level.INFO : Logger.Level.WARN,
                status.source() + " is " + Labels.of(status.state()) + (detail == null ? "" : ": " + detail));
        publisher.status(status);
    }
}
