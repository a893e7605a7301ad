package dev.tickweave.embedded;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EmbeddedBrokerIT {
    @Test
    void committedRecordsAreSyncedAndThereAfterARestart(@TempDir Path temp) throws Exception {
        Path folder = temp.resolve("market data");
        int port = Loopback.freePort();
        Map<String, Object> client = Map.of("bootstrap.servers", "127.0.0.1:" + port, "transactional.id", "test");
        try (var broker = EmbeddedBroker.start(folder, port);
                var admin = Admin.create(client);
                var producer = new KafkaProducer<>(client, new StringSerializer(), new StringSerializer())) {
            admin.createTopics(List.of(new NewTopic("kept", 1, (short) 1)))
                    .all()
                    .get();
            producer.initTransactions();
            producer.beginTransaction();
            Future<?> sent = producer.send(new ProducerRecord<>("kept", "first"));
            producer.commitTransaction();
            assertThat(sent).isDone();

            ConfigResource topic = new ConfigResource(ConfigResource.Type.TOPIC, "kept");
            assertThat(admin.describeConfigs(List.of(topic))
                            .all()
                            .get()
                            .get(topic)
                            .get("flush.messages")
                            .value())
                    .isEqualTo("1");
        }

        try (var broker = EmbeddedBroker.start(folder, port);
                var reader = new KafkaConsumer<>(client, new StringDeserializer(), new StringDeserializer())) {
            reader.assign(List.of(new TopicPartition("kept", 0)));
            reader.seekToBeginning(reader.assignment());
            assertThat(reader.poll(Duration.ofSeconds(60)))
                    .extracting(ConsumerRecord::value)
                    .containsExactly("first");
        }
    }
}
