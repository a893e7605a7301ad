package dev.tickweave.stage;

import dev.tickweave.core.kafka.KafkaSettings;
import dev.tickweave.core.settings.Settings;
import io.smallrye.common.annotation.Identifier;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.Map;

/** What any service can inject. Quarkus drops the ones that a service does not use. */
@Singleton
final class SharedBeans {
    @Produces
    @Singleton
    Settings settings() {
        return Settings.load();
    }

    @Produces
    @Singleton
    Clock clock() {
        return Clock.systemUTC();
    }

    @Produces
    @Singleton
    KafkaSettings kafka(Settings settings) {
        return KafkaSettings.from(settings);
    }

    /** The defaults of every messaging channel, and of Kafka Streams. */
    @Produces
    @Singleton
    @Identifier("default-kafka-broker")
    Map<String, Object> brokerDefaults(KafkaSettings kafka) {
        return kafka.producerDefaults();
    }
}
