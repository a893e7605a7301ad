package dev.tickweave.sink.reading;

import static java.util.Objects.requireNonNull;

import io.quarkus.runtime.annotations.RegisterForReflection;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerInterceptor;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Shows a {@link StoreChannel} its records on the polling thread, where they are still in order with its seeks. */
@RegisterForReflection
public final class PollInterceptor implements ConsumerInterceptor<byte[], byte[]> {
    /** The consumer property that holds the channel. */
    static final String CHANNEL = "tickweave.channel";

    private @Nullable StoreChannel channel;

    @Override
    public void configure(Map<String, ?> config) {
        channel = (StoreChannel) config.get(CHANNEL);
    }

    @Override
    public ConsumerRecords<byte[], byte[]> onConsume(ConsumerRecords<byte[], byte[]> records) {
        requireNonNull(channel).polled(records);
        return records;
    }

    @Override
    public void onCommit(Map<TopicPartition, OffsetAndMetadata> offsets) {}

    @Override
    public void close() {}
}
