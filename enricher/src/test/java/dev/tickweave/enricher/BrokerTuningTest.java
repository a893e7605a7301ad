package dev.tickweave.enricher;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tickweave.core.settings.Settings;
import java.util.Map;
import org.junit.jupiter.api.Test;

class BrokerTuningTest {
    @Test
    void eventHubsGetsItsTimeoutsAndARetention() {
        assertThat(BrokerTuning.of(new Settings(
                        Map.of("EVENTHUBS_CONNECTION_STRING", "Endpoint=sb://space.example/;SharedAccessKey=x"))))
                .containsEntry("kafka-streams.main.consumer.session.timeout.ms", "30000")
                .containsEntry("kafka-streams.main.consumer.heartbeat.interval.ms", "3000")
                .containsEntry("kafka-streams.topic.retention.ms", "604800000");
    }

    @Test
    void otherBrokersKeepTheDefaults() {
        assertThat(BrokerTuning.of(new Settings(Map.of("KAFKA_BOOTSTRAP_SERVERS", "127.0.0.1:9092"))))
                .isEmpty();
    }
}
