package dev.tickweave.enricher;

import dev.tickweave.core.kafka.KafkaSettings;
import dev.tickweave.core.settings.Settings;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The Streams properties that depend on the broker, and override those of application.properties. */
final class BrokerTuning {
    private static final Duration REPARTITION_RETENTION = Duration.ofDays(7);

    private BrokerTuning() {}

    static Map<String, String> of(Settings settings) {
        Map<String, Object> client = KafkaSettings.from(settings).client();
        Map<String, String> properties = new HashMap<>();
        for (String name : List.of("session.timeout.ms", "heartbeat.interval.ms")) {
            if (client.containsKey(name)) {
                properties.put("kafka-streams.main.consumer." + name, String.valueOf(client.get(name)));
            }
        }
        if (KafkaSettings.isEventHubs(settings)) {
            // Streams keeps a repartition topic for ever and deletes what it has read, which Event Hubs cannot do.
            // Changelogs are only compacted, so the retention does not touch them.
            properties.put("kafka-streams.topic.retention.ms", Long.toString(REPARTITION_RETENTION.toMillis()));
            properties.put("kafka-streams.repartition.purge.interval.ms", Long.toString(Long.MAX_VALUE));
        }
        return properties;
    }
}
