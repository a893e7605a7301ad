package dev.tickweave.rules.context;

import dev.tickweave.core.kafka.Topics;
import dev.tickweave.rules.task.Input;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.common.TopicPartition;

/**
 * The committed records of {@code news_topic}, {@code fred_topic} and the context topic, read on demand. Any thread may
 * call it. No call waits long for Kafka, since it is made inside a transaction.
 */
public interface ContextLog {
    TopicPartition CHANGES = new TopicPartition(Topics.CONTEXT, 0);

    /** A place in a partition. A topic that is made anew has another id, and its offsets start again. */
    record Position(String topicId, long offset) {}

    /**
     * The records from one offset up to {@code next}.
     *
     * @param from later than was asked for if Kafka has deleted the records before it
     */
    record Slice(long from, List<Input> records, long next) {}

    /** Where every partition of the three topics ends now; empty while Kafka does not answer. */
    Optional<Map<TopicPartition, Position>> ends();

    /** Reads towards {@code end}, but no more than one transaction can take. */
    Slice read(TopicPartition partition, long from, long end);
}
