package dev.tickweave.rules.context;

import static java.util.Objects.requireNonNull;

import dev.tickweave.core.kafka.Topics;
import dev.tickweave.rules.context.ContextChange.ArticleForgotten;
import dev.tickweave.rules.context.ContextChange.ArticleKnown;
import dev.tickweave.rules.context.ContextChange.InputsRead;
import dev.tickweave.rules.context.ContextChange.ReleaseForgotten;
import dev.tickweave.rules.context.ContextChange.ReleaseKnown;
import dev.tickweave.rules.context.ContextLog.Position;
import dev.tickweave.rules.task.Journal;
import dev.tickweave.rules.task.Outbox;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * One task's place in the context topic. It is journalled with the task's state, so each record takes effect once.
 *
 * <p>A task is caught up only when the topic says that the inputs have been read as far as they reached. Kafka Streams
 * cannot promise that for a stream or a global table, and without it a backlog of trades could overtake the articles
 * that were known before them.
 */
final class ContextFollower implements Context {
    private final ContextArchive archive;
    private final ContextLog log;
    private final Outbox outbox;
    private final Journal placeJournal;
    private final Articles articles;
    private final MacroHistory macro;
    private final LegacyContext legacy;
    private final @Nullable ContextAdmission admission;

    private String topicId = "";
    private long offset;
    private @Nullable Map<TopicPartition, Position> awaited;

    /** @param reader given only to the one task that admits the inputs */
    ContextFollower(
            ContextArchive archive, ContextLog log, @Nullable ArticleReader reader, Outbox outbox, Journal journal) {
        this.archive = archive;
        this.log = log;
        this.outbox = outbox;
        placeJournal = journal.section("place");
        placeJournal.restore(in -> {
            topicId = in.text();
            offset = in.unsigned();
        });
        articles = new Articles(day -> archive.on(day, offset));
        macro = new MacroHistory(journal.section("macro"));
        legacy = new LegacyContext(journal, macro);
        admission = reader == null
                ? null
                : new ContextAdmission(archive, log, reader, macro, legacy, outbox, journal.section("admission"));
    }

    @Override
    public Articles articles() {
        return articles;
    }

    @Override
    public MacroHistory macro() {
        return macro;
    }

    @Override
    public boolean catchUp(long nowMicros, Consumer<Headline> onArticle) {
        Map<TopicPartition, Position> ends = log.ends().orElse(null);
        if (ends == null) {
            return false;
        }
        Map<TopicPartition, Position> wanted = awaited == null ? ends : awaited;
        Position end = requireNonNull(ends.get(ContextLog.CHANGES));
        requireSameTopic(end);
        ContextArchive.Head head = archive.readOn(ends, outbox::hasTime);
        follow(head.offset(), onArticle);
        boolean level = offset == head.offset();
        if (admission != null && level && offset >= end.offset()) {
            admission.admit(ends, head.inputs(), nowMicros);
        }
        boolean caughtUp = level && hasReached(wanted, ends, head.inputs());
        awaited = caughtUp ? null : wanted;
        return caughtUp;
    }

    /** A topic that was made anew and filled from the lake is taken up. An empty one would lose every article. */
    private void requireSameTopic(Position end) {
        if (offset > 0 && (!topicId.equals(end.topicId()) || offset > end.offset())) {
            if (end.offset() == 0) {
                throw new IllegalStateException(Topics.CONTEXT + " has lost the enricher's articles and macro values."
                        + " Run `tickweave repair` to take them up from the lake");
            }
            offset = topicId.equals(end.topicId()) ? end.offset() : 0;
            placeJournal.put("", out -> out.text(end.topicId()).unsigned(offset));
            if (admission != null) {
                admission.awaitNothing();
            }
        }
        topicId = end.topicId();
    }

    private void follow(long until, Consumer<Headline> onArticle) {
        if (offset >= until) {
            return;
        }
        do {
            apply(archive.at(offset++), onArticle);
        } while (offset < until && outbox.hasTime());
        placeJournal.put("", out -> out.text(topicId).unsigned(offset));
    }

    private void apply(@Nullable ContextChange change, Consumer<Headline> onArticle) {
        if (change instanceof ArticleKnown known) {
            articles.shelfChanged();
            boolean heardBefore = legacy.drop(known.headline().id());
            if (known.fresh() && !heardBefore) {
                onArticle.accept(known.headline());
            }
        } else if (change instanceof ArticleForgotten forgotten) {
            articles.shelfChanged();
            legacy.drop(forgotten.id());
        } else if (change instanceof ReleaseKnown release) {
            macro.put(release);
        } else if (change instanceof ReleaseForgotten release) {
            macro.remove(release);
        }
    }

    /** What was wanted of a topic that has since been made anew is gone, so no more is asked than it has now. */
    private boolean hasReached(
            Map<TopicPartition, Position> wanted, Map<TopicPartition, Position> ends, InputsRead inputs) {
        return wanted.entrySet().stream().allMatch(each -> {
            TopicPartition partition = each.getKey();
            Position end = ends.get(partition);
            if (end == null) {
                return true;
            }
            long target = Math.min(each.getValue().offset(), end.offset());
            return partition.equals(ContextLog.CHANGES)
                    ? offset >= target
                    : inputs.positions().containsKey(partition) && inputs.offsetIn(partition, end) >= target;
        });
    }
}
