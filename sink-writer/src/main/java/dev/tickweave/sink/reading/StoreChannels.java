package dev.tickweave.sink.reading;

import static java.util.Objects.requireNonNull;

import dev.tickweave.core.kafka.KafkaSettings;
import dev.tickweave.core.settings.stores.SinkSettings;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.smallrye.common.annotation.Identifier;
import io.smallrye.config.PropertiesConfigSource;
import io.smallrye.config.SmallRyeConfigBuilder;
import io.smallrye.reactive.messaging.ClientCustomizer;
import io.smallrye.reactive.messaging.kafka.KafkaClientService;
import io.smallrye.reactive.messaging.kafka.KafkaConnector;
import io.smallrye.reactive.messaging.kafka.KafkaConsumerRebalanceListener;
import jakarta.enterprise.inject.Default;
import jakarta.inject.Singleton;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.CooperativeStickyAssignor;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.eclipse.microprofile.config.Config;
import org.eclipse.microprofile.reactive.messaging.spi.Connector;
import org.jspecify.annotations.Nullable;

/**
 * Opens a messaging channel and a consumer group for each store. They are set up here and not in a properties file,
 * because the settings decide which stores there are.
 */
@RegisterForReflection(targets = {ByteArrayDeserializer.class, CooperativeStickyAssignor.class})
@Singleton
@Default
@Identifier(StoreChannels.LISTENER)
public final class StoreChannels implements ClientCustomizer<Map<String, Object>>, KafkaConsumerRebalanceListener {
    static final String LISTENER = "store-channels";

    private static final Map<String, String> CONNECTOR = Map.ofEntries(
            Map.entry("connector", KafkaConnector.CONNECTOR_NAME),
            Map.entry("pattern", "true"),
            Map.entry("batch", "true"),
            Map.entry("key.deserializer", ByteArrayDeserializer.class.getName()),
            Map.entry("value.deserializer", ByteArrayDeserializer.class.getName()),
            Map.entry("consumer-rebalance-listener.name", LISTENER),
            Map.entry("commit-strategy", "ignore"),
            // Seeks and commits wait for the poll in progress.
            Map.entry("poll-timeout", "100"),
            Map.entry("retry-max-wait", "1"),
            Map.entry("graceful-shutdown", "false"),
            Map.entry("close-timeout", "500"),
            Map.entry("cloud-events", "false"),
            Map.entry("tracing-enabled", "false"),
            Map.entry("health-enabled", "false"));

    private static final Map<String, String> CONSUMER = Map.ofEntries(
            Map.entry("isolation.level", "read_committed"),
            // Any automatic reset would skip expired records in silence.
            Map.entry("auto.offset.reset", "none"),
            Map.entry("allow.auto.create.topics", "false"),
            Map.entry("partition.assignment.strategy", CooperativeStickyAssignor.class.getName()),
            Map.entry("session.timeout.ms", "10000"),
            Map.entry("heartbeat.interval.ms", "1000"),
            Map.entry("reconnect.backoff.max.ms", "1000"),
            Map.entry("fetch.max.wait.ms", "200"),
            Map.entry("fetch.max.bytes", "2097152"),
            Map.entry("max.partition.fetch.bytes", "524288"),
            Map.entry("max.poll.records", "100"));

    private final Map<String, StoreChannel> byGroup = new ConcurrentHashMap<>();
    private final KafkaConnector connector;
    private final KafkaClientService clients;
    private final KafkaSettings kafka;
    private final @Nullable String instanceId;

    StoreChannels(
            @Connector(KafkaConnector.CONNECTOR_NAME) KafkaConnector connector,
            KafkaClientService clients,
            KafkaSettings kafka,
            SinkSettings settings) {
        this.connector = connector;
        this.clients = clients;
        this.kafka = kafka;
        this.instanceId = settings.instanceId();
    }

    StoreChannel open(Output output) {
        String name = output.group();
        StoreChannel channel = new StoreChannel(() -> clients.getConsumer(name), instanceId != null);
        byGroup.put(name, channel);
        Map<String, String> attributes = new HashMap<>(CONNECTOR);
        attributes.putAll(Map.of(
                "channel-name", name, "group.id", name, "topic", output.topics().pattern()));
        connector
                .getPublisher(new SmallRyeConfigBuilder()
                        .withSources(new PropertiesConfigSource(attributes, name, 0))
                        .build())
                .subscribe(channel);
        return channel;
    }

    @Override
    public Map<String, Object> customize(String name, Config attributes, Map<String, Object> client) {
        StoreChannel channel = byGroup.get(name);
        if (channel != null) {
            client.putAll(CONSUMER);
            client.putAll(kafka.client());
            // This is how soon the topic of a newly declared table is found.
            client.put("metadata.max.age.ms", "3000");
            client.put("interceptor.classes", PollInterceptor.class.getName());
            client.put(PollInterceptor.CHANNEL, channel);
            if (instanceId != null) {
                client.put("group.instance.id", instanceId);
            }
        }
        return client;
    }

    @Override
    public void onPartitionsAssigned(Consumer<?, ?> consumer, Collection<TopicPartition> partitions) {
        channelOf(consumer).assigned(consumer, partitions);
    }

    @Override
    public void onPartitionsRevoked(Consumer<?, ?> consumer, Collection<TopicPartition> partitions) {
        channelOf(consumer).revoked(partitions);
    }

    private StoreChannel channelOf(Consumer<?, ?> consumer) {
        return requireNonNull(byGroup.get(consumer.groupMetadata().groupId()));
    }
}
