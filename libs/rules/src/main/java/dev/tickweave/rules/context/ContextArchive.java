package dev.tickweave.rules.context;

import static java.util.Objects.requireNonNull;

import dev.tickweave.core.binary.BinaryReader;
import dev.tickweave.core.binary.BinaryWriter;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.rules.context.ContextChange.ArticleKnown;
import dev.tickweave.rules.context.ContextChange.InputsRead;
import dev.tickweave.rules.context.ContextLog.Position;
import dev.tickweave.rules.task.Input;
import dev.tickweave.rules.task.ScratchMap;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * One process's copy of the context topic, on disk, which all its market tasks share. Articles are kept for good, since
 * a trade of any age may still be replayed. A task sees them as they stood at its own offset in the topic, so what
 * another task has read does not change its rows.
 */
public final class ContextArchive implements AutoCloseable {
    /** How far the copy reaches into the topic, and how far that reaches into the inputs. */
    record Head(long offset, InputsRead inputs) {}

    private final ContextLog log;
    private final ScratchMap scratch;
    private @Nullable String topicId;
    private volatile Head head = new Head(0, InputsRead.NOTHING);
    private volatile long backlog;

    /** @param folder where the copy is kept while the process runs */
    public ContextArchive(ContextLog log, Path folder) {
        this.log = log;
        this.scratch = new ScratchMap(folder);
    }

    /** Gives each market task its view. The first task also admits new articles and macro values. */
    public Context.Factory contexts(ArticleReader reader) {
        return (partition, outbox, journal) ->
                new ContextFollower(this, log, partition == 0 ? reader : null, outbox, journal);
    }

    /** How many records were waiting to be admitted or copied when a task last looked. */
    public long backlog() {
        return backlog;
    }

    /** Copies on towards the topic's end: one slice, and more while there is time. */
    synchronized Head readOn(Map<TopicPartition, Position> ends, BooleanSupplier hasTime) {
        Position end = requireNonNull(ends.get(ContextLog.CHANGES));
        if (topicId != null && !topicId.equals(end.topicId())) {
            throw new IllegalStateException(Topics.CONTEXT + " was made anew while the enricher was running");
        }
        topicId = end.topicId();
        for (boolean more = head.offset() < end.offset(); more; ) {
            ContextLog.Slice slice = log.read(ContextLog.CHANGES, head.offset(), end.offset());
            InputsRead inputs = head.inputs();
            for (Input record : slice.records()) {
                byte[] value = requireNonNull(record.value());
                ContextChange change = ContextChange.read(value);
                if (change instanceof InputsRead read) {
                    inputs = read;
                } else {
                    index(change, value, record.offset());
                }
            }
            more = slice.next() > head.offset() && slice.next() < end.offset() && hasTime.getAsBoolean();
            head = new Head(slice.next(), inputs);
        }
        backlog = ends.entrySet().stream()
                .mapToLong(each -> Math.max(0, each.getValue().offset() - reached(each.getKey(), each.getValue())))
                .sum();
        return head;
    }

    /** Null for an offset that holds no article or release. */
    synchronized @Nullable ContextChange at(long offset) {
        byte[] value = scratch.latest(Long.toString(offset));
        return value == null ? null : ContextChange.read(value);
    }

    /** An article as it now stands, by its key or by one of its {@link ArticleIdentity#aliases}. */
    synchronized @Nullable ArticleKnown article(String key) {
        byte[] latest = scratch.latest(key);
        if (latest == null || !(at(offsetIn(latest)) instanceof ArticleKnown known)) {
            return null;
        }
        return known.key().equals(key) ? known : article(known.key());
    }

    /** A day's articles, as the records before this offset leave them. */
    synchronized List<Headline> on(Articles.Day day, long beforeOffset) {
        List<Headline> headlines = new ArrayList<>();
        for (byte[] entry : scratch.all(keyOf(day))) {
            long offset = offsetIn(entry);
            if (at(offset) instanceof ArticleKnown known && offset == lastOffset(known.key(), beforeOffset)) {
                headlines.add(known.headline());
            }
        }
        return headlines;
    }

    @Override
    public synchronized void close() {
        scratch.close();
    }

    private long reached(TopicPartition partition, Position end) {
        return partition.equals(ContextLog.CHANGES)
                ? head.offset()
                : head.inputs().offsetIn(partition, end);
    }

    private void index(ContextChange change, byte[] value, long offset) {
        byte[] entry = new BinaryWriter().unsigned(offset).toBytes();
        scratch.add(Long.toString(offset), value);
        scratch.add(change.key(), entry);
        if (change instanceof ArticleKnown known) {
            ArticleIdentity.aliases(known).forEach(alias -> scratch.add(alias, entry));
            for (NewsTime time : NewsTime.values()) {
                scratch.add(keyOf(Articles.Day.of(time, known.headline())), entry);
            }
        }
    }

    private long lastOffset(String key, long beforeOffset) {
        for (byte[] entry : scratch.all(key)) {
            if (offsetIn(entry) < beforeOffset) {
                return offsetIn(entry);
            }
        }
        return -1;
    }

    private static long offsetIn(byte[] entry) {
        return new BinaryReader(entry).unsigned();
    }

    private static String keyOf(Articles.Day day) {
        return day.time().name() + day.epochDay();
    }
}
