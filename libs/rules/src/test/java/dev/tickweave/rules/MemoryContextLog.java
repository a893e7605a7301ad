package dev.tickweave.rules;

import dev.tickweave.core.kafka.Topics;
import dev.tickweave.rules.context.ContextLog;
import dev.tickweave.rules.task.Input;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.common.TopicPartition;

/** The context's topics as lists. */
public final class MemoryContextLog implements ContextLog {
    public static final int SLICE_RECORDS = 1_000;

    private final Map<TopicPartition, List<Input>> partitions = new LinkedHashMap<>();
    private final Map<String, Integer> remakings = new HashMap<>();
    private boolean answering = true;

    public MemoryContextLog() {
        List.of(Topics.NEWS, Topics.FRED, Topics.CONTEXT).forEach(this::makeAnew);
    }

    public void add(String topic, long kafkaMillis, byte[] value) {
        add(topic, 0, kafkaMillis, value);
    }

    public void add(String topic, int partition, long kafkaMillis, byte[] value) {
        List<Input> records =
                partitions.computeIfAbsent(new TopicPartition(topic, partition), unused -> new ArrayList<>());
        records.add(new Input(topic, partition, records.size(), kafkaMillis, null, value));
    }

    /** Deletes a topic, and makes an empty one of the same name. */
    public void makeAnew(String topic) {
        partitions.keySet().removeIf(partition -> partition.topic().equals(topic));
        partitions.put(new TopicPartition(topic, 0), new ArrayList<>());
        remakings.merge(topic, 1, Integer::sum);
    }

    public void answer(boolean answers) {
        answering = answers;
    }

    @Override
    public Optional<Map<TopicPartition, Position>> ends() {
        Map<TopicPartition, Position> ends = new LinkedHashMap<>();
        partitions.forEach((partition, records) ->
                ends.put(partition, new Position("id" + remakings.get(partition.topic()), records.size())));
        return answering ? Optional.of(ends) : Optional.empty();
    }

    @Override
    public Slice read(TopicPartition partition, long from, long end) {
        long next = Math.min(end, from + SLICE_RECORDS);
        return new Slice(from, List.copyOf(partitions.get(partition).subList((int) from, (int) next)), next);
    }
}
