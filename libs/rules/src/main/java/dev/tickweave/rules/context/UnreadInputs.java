package dev.tickweave.rules.context;

import dev.tickweave.core.refusal.Refusal;
import dev.tickweave.core.table.DeadLetter;
import dev.tickweave.rules.context.ContextChange.InputsRead;
import dev.tickweave.rules.context.ContextLog.Position;
import dev.tickweave.rules.task.Input;
import dev.tickweave.rules.task.Outbox;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.Consumer;
import org.apache.kafka.common.TopicPartition;

/** Reads on in {@code news_topic} and {@code fred_topic}, as far as one transaction has time for. */
record UnreadInputs(ContextLog log, Outbox outbox) {
    /** No further partition is read once there are this many records. */
    private static final int ENOUGH_RECORDS = 1_000;

    /** Only their timestamps say which of two partitions had the first sighting. The rest settles ties. */
    private static final Comparator<Rest> EARLIEST_FIRST = Comparator.comparing(
            (Rest rest) -> rest.records().element(),
            Comparator.comparingLong(Input::kafkaMicros)
                    .thenComparing(Input::topic, Comparator.reverseOrder())
                    .thenComparingInt(Input::partition));

    /** What is left of a partition's slice, and the position after it. */
    private record Rest(TopicPartition partition, Deque<Input> records, Position next) {
        Position position() {
            return records.isEmpty()
                    ? next
                    : new Position(next.topicId(), records.element().offset());
        }
    }

    /** Gives {@code reader} at least one record if there is any, and returns the place reached in every partition. */
    Map<TopicPartition, Position> read(Map<TopicPartition, Position> ends, InputsRead start, Consumer<Input> reader) {
        Map<TopicPartition, Position> reached = new HashMap<>();
        Queue<Rest> rests = new PriorityQueue<>(EARLIEST_FIRST);
        int fetched = 0;
        for (Map.Entry<TopicPartition, Position> end : ends.entrySet()) {
            TopicPartition partition = end.getKey();
            if (partition.equals(ContextLog.CHANGES)) {
                continue;
            }
            Position from = new Position(end.getValue().topicId(), start.offsetIn(partition, end.getValue()));
            reached.put(partition, from);
            if (from.offset() < end.getValue().offset()
                    && (fetched == 0 || (fetched < ENOUGH_RECORDS && outbox.hasTime()))) {
                Rest rest = fetch(partition, from, end.getValue().offset(), start);
                fetched += rest.records().size();
                note(rest, reached, rests);
            }
        }
        for (boolean more = !rests.isEmpty(); more; more = !rests.isEmpty() && outbox.hasTime()) {
            Rest earliest = rests.remove();
            reader.accept(earliest.records().remove());
            note(earliest, reached, rests);
        }
        return reached;
    }

    private Rest fetch(TopicPartition partition, Position from, long end, InputsRead start) {
        ContextLog.Slice slice = log.read(partition, from.offset(), end);
        if (slice.from() > from.offset() && from.equals(start.positions().get(partition))) {
            String reason =
                    "Kafka deleted offsets " + from.offset() + " to " + (slice.from() - 1) + " before they were read";
            outbox.deadLetter(new DeadLetter(
                    partition.topic(), partition.partition(), from.offset(), 0, "", Refusal.EXPIRED, reason, null));
        }
        return new Rest(partition, new ArrayDeque<>(slice.records()), new Position(from.topicId(), slice.next()));
    }

    private static void note(Rest rest, Map<TopicPartition, Position> reached, Queue<Rest> rests) {
        reached.put(rest.partition(), rest.position());
        if (!rest.records().isEmpty()) {
            rests.add(rest);
        }
    }
}
