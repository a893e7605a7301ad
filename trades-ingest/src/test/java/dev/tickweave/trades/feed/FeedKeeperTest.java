package dev.tickweave.trades.feed;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.settings.Source;
import dev.tickweave.core.signal.Signal;
import dev.tickweave.core.time.Micros;
import dev.tickweave.trades.SentRecords;
import dev.tickweave.trades.SteppingClock;
import dev.tickweave.trades.publishing.Publisher;
import dev.tickweave.venues.TradesSettings;
import dev.tickweave.venues.protocol.SourceHealth;
import dev.tickweave.venues.protocol.TradeFeed;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;

/** Hours of a feed's life on a clock that moves as the socket is polled. */
class FeedKeeperTest {
    private final SteppingClock clock = new SteppingClock(Duration.ZERO);
    private final long start = Micros.now(clock);
    private final SentRecords sent = new SentRecords();
    private final List<String> events = new ArrayList<>();

    @Test
    void binanceSocketIsReplacedBeforeItsCutAndClosedOnlyAfterTheNextOpens() throws InterruptedException {
        run("binance", Duration.ofHours(25), Behaviour.CHATTY);

        assertThat(events).containsExactly("open PT0S", "open PT23H50M", "close PT23H50M", "close PT25H");
    }

    @Test
    void quietSocketThatAnswersPingsIsLeftAlone() throws InterruptedException {
        run("binance", Duration.ofMinutes(4), Behaviour.ANSWERS_PINGS);

        assertThat(events).containsExactly("open PT0S", "close PT4M");
        assertThat(sent.signals()).isEmpty();
    }

    @Test
    void silentSocketIsGivenUpAfterThirtySecondsAndReportedForEachInstrument() throws InterruptedException {
        run("binance", Duration.ofSeconds(50), Behaviour.DEAD);

        assertThat(events).startsWith("open PT0S", "close PT30S").hasSize(4);
        assertThat(sent.signals())
                .map(signal -> ((Signal.Silent) signal).instrument().symbol())
                .containsExactly("BTCUSDT", "ETHUSDT");
    }

    @Test
    void pongsDoNotExcuseMissingHeartbeats() throws InterruptedException {
        run("coinbase", Duration.ofSeconds(50), Behaviour.ANSWERS_PINGS);

        assertThat(events).startsWith("open PT0S", "close PT30S");
    }

    private enum Behaviour {
        CHATTY,
        ANSWERS_PINGS,
        DEAD
    }

    private void run(String venue, Duration length, Behaviour behaviour) throws InterruptedException {
        TradeFeed feed = TradesSettings.from(new Settings(Map.of(Source.SETTING, venue)))
                .feeds()
                .get(0);
        FeedParts parts = new FeedParts(
                feed,
                new Publisher(venue, sent, new SimpleMeterRegistry()),
                new SourceHealth(venue, clock, status -> {}),
                clock,
                30 * Micros.SECOND);
        AtomicReference<FeedKeeper> keeper = new AtomicReference<>();
        Runnable stopWhenDue = () -> {
            if (elapsed().compareTo(length) >= 0) {
                keeper.get().stop();
            }
        };
        keeper.set(
                new FeedKeeper(parts, url -> new FakeSocket(behaviour, stopWhenDue), Optional.empty(), Runnable::run));
        keeper.get().run();
    }

    private Duration elapsed() {
        return Duration.between(Micros.toInstant(start), clock.instant());
    }

    private final class FakeSocket implements Socket {
        private final Behaviour behaviour;
        private final Runnable polled;
        private long heardMicros;
        private boolean closed;

        FakeSocket(Behaviour behaviour, Runnable polled) {
            this.behaviour = behaviour;
            this.polled = polled;
            events.add("open " + elapsed());
        }

        @Override
        public Frame poll(Duration wait) {
            if (closed) {
                return null;
            }
            clock.advance(Duration.ofSeconds(5));
            polled.run();
            if (behaviour != Behaviour.CHATTY) {
                return null;
            }
            heardMicros = Micros.now(clock);
            return new Frame("{\"result\":null}", heardMicros);
        }

        @Override
        public void send(String text) {}

        @Override
        public void ping() {
            if (behaviour != Behaviour.DEAD) {
                heardMicros = Micros.now(clock);
            }
        }

        @Override
        public long heardMicros() {
            return heardMicros;
        }

        @Override
        public String closedBecause() {
            return closed ? "closed" : null;
        }

        @Override
        public void close() {
            closed = true;
            events.add("close " + elapsed());
            if (behaviour != Behaviour.CHATTY) {
                // The wait before the next attempt.
                clock.advance(Duration.ofSeconds(1));
            }
        }
    }
}
