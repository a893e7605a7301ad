package dev.tickweave.rules.context;

import dev.tickweave.core.table.DeadLetter;
import dev.tickweave.rules.task.Input;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.kafka.common.TopicPartition;

/** The records of {@code news_topic} and {@code fred_topic}, read on demand. */
public interface ContextLog {
    /**
     * Gives {@code reader} every committed record from {@code positions} to the present end of both topics, and moves
     * the positions there.
     *
     * @param expired told of each partition whose unread records Kafka has already deleted
     */
    void readToEnd(Map<TopicPartition, Long> positions, Consumer<Input> reader, Consumer<DeadLetter> expired);
}
