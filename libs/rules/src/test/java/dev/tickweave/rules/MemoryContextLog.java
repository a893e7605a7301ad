package dev.tickweave.rules;

import dev.tickweave.core.table.DeadLetter;
import dev.tickweave.rules.context.ContextLog;
import dev.tickweave.rules.task.Input;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.kafka.common.TopicPartition;

/** The context topics as a list. */
public final class MemoryContextLog implements ContextLog {
    private static final TopicPartition BOTH = new TopicPartition("context", 0);

    private final List<Input> records = new ArrayList<>();

    public void add(String topic, long kafkaMillis, byte[] value) {
        records.add(new Input(topic, 0, records.size(), kafkaMillis, null, value));
    }

    @Override
    public void readToEnd(Map<TopicPartition, Long> positions, Consumer<Input> reader, Consumer<DeadLetter> expired) {
        records.subList(positions.getOrDefault(BOTH, 0L).intValue(), records.size())
                .forEach(reader);
        positions.put(BOTH, (long) records.size());
    }
}
