package dev.tickweave.rules.context;

import dev.tickweave.rules.context.ContextChange.ArticleKnown;
import dev.tickweave.rules.context.ContextChange.InputsRead;
import dev.tickweave.rules.context.ContextLog.Position;
import dev.tickweave.rules.task.Journal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;

/**
 * What the first release left in each task's journal: every article, and that task's own place in the inputs. The
 * admitting task copies its articles and releases to the context topic, and each task drops an article on meeting it
 * there. One that a task does not have is new to it, for the tasks stopped at different places.
 */
final class LegacyContext {
    private static final int CHANGES_PER_TRANSACTION = 10_000;

    private final Journal articleJournal;
    private final Journal positionJournal;
    private final Journal copiedJournal;
    private final MacroHistory macro;
    private final Map<String, Headline> articles = new LinkedHashMap<>();
    private final Map<TopicPartition, Long> positions = new HashMap<>();
    private long copiedReleases;

    LegacyContext(Journal journal, MacroHistory macro) {
        this.macro = macro;
        articleJournal = journal.section("articles");
        positionJournal = journal.section("positions");
        copiedJournal = journal.section("copied");
        articleJournal.restore(in -> {
            Headline headline = Headline.readFrom(in);
            articles.put(headline.id(), headline);
        });
        positionJournal.restore(in -> positions.put(new TopicPartition(in.text(), in.count()), in.signed()));
        copiedJournal.restore(in -> copiedReleases = in.unsigned());
    }

    boolean exists() {
        return !positions.isEmpty();
    }

    /** Says whether this task had the article. */
    boolean drop(String id) {
        if (articles.remove(id) == null) {
            return false;
        }
        articleJournal.remove(id);
        return true;
    }

    /** The next changes to copy, once the last ones have been read back; empty when all are copied. */
    List<ContextChange> nextChanges() {
        List<ContextChange> changes = new ArrayList<>();
        macro.releases().skip(copiedReleases).limit(CHANGES_PER_TRANSACTION).forEachOrdered(changes::add);
        copiedReleases += changes.size();
        copiedJournal.put("", out -> out.unsigned(copiedReleases));
        articles.values().stream()
                .limit(CHANGES_PER_TRANSACTION - changes.size())
                .forEachOrdered(headline -> changes.add(new ArticleKnown(headline, true)));
        return changes;
    }

    /** Gives up the place in the inputs. It names no topic ids, so the topics are taken for those that are there now. */
    InputsRead handOver(Map<TopicPartition, Position> ends) {
        Map<TopicPartition, Position> read = new HashMap<>();
        positions.forEach((partition, offset) -> {
            positionJournal.remove(partition);
            Position end = ends.get(partition);
            if (end != null) {
                read.put(partition, new Position(end.topicId(), offset));
            }
        });
        positions.clear();
        copiedJournal.remove("");
        return new InputsRead(0, read);
    }
}
