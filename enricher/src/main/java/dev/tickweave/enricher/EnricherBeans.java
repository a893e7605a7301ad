package dev.tickweave.enricher;

import dev.tickweave.core.kafka.KafkaSettings;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.enricher.streams.KafkaContextLog;
import dev.tickweave.enricher.streams.KafkaInputLog;
import dev.tickweave.enricher.streams.PausingClients;
import dev.tickweave.rules.EnricherSettings;
import dev.tickweave.rules.context.ContextArchive;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.Quarkus;
import io.quarkus.runtime.ShutdownEvent;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.time.Duration;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.streams.KafkaClientSupplier;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.jboss.logging.Logger;

/** Hands the topology to Quarkus, and decides what a failure or a stop does. */
@Singleton
final class EnricherBeans {
    private static final Logger LOG = Logger.getLogger(EnricherBeans.class);
    /** Cloud Run kills a container 10 seconds after SIGTERM. */
    private static final Duration DRAIN = Duration.ofSeconds(7);

    @Produces
    @Singleton
    EnricherSettings settings(Settings settings) {
        return EnricherSettings.from(settings);
    }

    @Produces
    @Singleton
    ContextArchive context(EnricherSettings settings, KafkaSettings kafka) {
        return new ContextArchive(new KafkaContextLog(kafka), settings.scratchFolder());
    }

    @Produces
    KafkaClientSupplier clients() {
        return new PausingClients();
    }

    @Produces
    @Singleton
    Topology topology(EnricherSettings settings, KafkaSettings kafka, ContextArchive context, MeterRegistry meters) {
        return EnricherTopology.build(
                settings,
                BrokerCheck.marketTasks(kafka),
                context.contexts(settings.articleReader()),
                new KafkaInputLog(kafka),
                meters);
    }

    /** A broker that is away is waited for. Anything else ends the process, and its transaction with it. */
    @Produces
    StreamsUncaughtExceptionHandler onFailure() {
        return failure -> {
            for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
                if (cause instanceof RetriableException) {
                    LOG.warnf("Kafka is not answering (%s). Resuming from the last commit.", cause.getMessage());
                    return StreamThreadExceptionResponse.REPLACE_THREAD;
                }
            }
            Quarkus.asyncExit(1);
            return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
        };
    }

    /** Runs before the extension's own close, which would wait for a lost broker without end. */
    void drain(@Observes @Priority(1) ShutdownEvent event, KafkaStreams streams) {
        if (!streams.close(DRAIN)) {
            LOG.warn("Kafka did not take the last commit in time. The next start resumes from the one before.");
            Runtime.getRuntime().halt(1);
        }
    }
}
