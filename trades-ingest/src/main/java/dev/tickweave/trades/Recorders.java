package dev.tickweave.trades;

import dev.tickweave.core.kafka.KafkaSettings;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.table.SourceStatus;
import dev.tickweave.trades.transport.ChannelSendBuffer;
import dev.tickweave.trades.transport.ClientDialer;
import dev.tickweave.venues.TradesSettings;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jboss.logging.Logger;

/** Starts and stops a recorder for each venue that the settings name. */
@Singleton
final class Recorders {
    private static final Logger LOG = Logger.getLogger(Recorders.class);
    private static final long STATUS_EVERY_SECONDS = 10;

    /** Together these stay within the 10 seconds that container platforms allow after SIGTERM. */
    private static final Duration STOP_PATIENCE = Duration.ofSeconds(4);

    private static final Duration DRAIN_PATIENCE = Duration.ofSeconds(3);

    private final List<VenueRecorder> recorders = new CopyOnWriteArrayList<>();

    void start(
            @Observes StartupEvent event,
            Settings settings,
            KafkaSettings kafka,
            ChannelSendBuffer sendBuffer,
            MeterRegistry meters,
            ScheduledExecutorService executor,
            Clock clock) {
        TradesSettings trades = TradesSettings.from(settings);
        VenueRecorder.Shared shared = new VenueRecorder.Shared(
                new ClientDialer(clock), sendBuffer, kafka, meters, executor, clock, trades.silenceLimit());
        trades.feeds().forEach(feed -> recorders.add(new VenueRecorder(feed, shared)));
        var unused = executor.scheduleWithFixedDelay(
                () -> recorders.forEach(VenueRecorder::repeatStatus),
                STATUS_EVERY_SECONDS,
                STATUS_EVERY_SECONDS,
                TimeUnit.SECONDS);
    }

    void stop(@Observes ShutdownEvent event, ChannelSendBuffer sendBuffer) throws InterruptedException {
        long deadline = System.nanoTime() + STOP_PATIENCE.toNanos();
        recorders.forEach(VenueRecorder::beginStopping);
        for (VenueRecorder recorder : recorders) {
            recorder.awaitStopped(deadline);
        }
        recorders.clear();
        if (!sendBuffer.drain(DRAIN_PATIENCE)) {
            LOG.warn("Kafka has not taken the last records. Their trades will be refilled after the next start.");
        }
    }

    List<SourceStatus> statuses() {
        return recorders.stream().map(VenueRecorder::status).toList();
    }
}
