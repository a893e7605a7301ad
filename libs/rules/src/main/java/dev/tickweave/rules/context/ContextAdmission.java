package dev.tickweave.rules.context;

import dev.tickweave.core.json.Labels;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.macro.KnownBy;
import dev.tickweave.core.macro.MacroJson;
import dev.tickweave.core.macro.MacroValue;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.core.table.Tables;
import dev.tickweave.core.time.Micros;
import dev.tickweave.core.time.Times;
import dev.tickweave.rules.context.ContextChange.InputsRead;
import dev.tickweave.rules.context.ContextLog.Position;
import dev.tickweave.rules.task.Address;
import dev.tickweave.rules.task.Input;
import dev.tickweave.rules.task.Journal;
import dev.tickweave.rules.task.Outbox;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;

/**
 * The one reader of {@code news_topic} and {@code fred_topic}. It decides what is new, scores it, and writes it to its
 * table and to the context topic. It takes one slice in a transaction, and the next only when it has read that one
 * back, so the archive alone tells it which articles are repeats.
 */
final class ContextAdmission {
    private final ContextArchive archive;
    private final UnreadInputs inputs;
    private final ArticleReader articleReader;
    private final MacroHistory macro;
    private final LegacyContext legacy;
    private final Outbox outbox;
    private final Journal journal;
    private final Stories stories;
    /** The number of the last {@link InputsRead} sent. */
    private long sent;

    ContextAdmission(
            ContextArchive archive,
            ContextLog log,
            ArticleReader articleReader,
            MacroHistory macro,
            LegacyContext legacy,
            Outbox outbox,
            Journal journal) {
        this.archive = archive;
        this.inputs = new UnreadInputs(log, outbox);
        this.articleReader = articleReader;
        this.macro = macro;
        this.legacy = legacy;
        this.outbox = outbox;
        this.journal = journal;
        stories = new Stories(day -> archive.on(new Articles.Day(NewsTime.KNOWN, day), Long.MAX_VALUE));
        journal.restore(in -> sent = in.unsigned());
    }

    /** Call only when this task has followed the context topic to its end, where {@code last} stands. */
    void admit(Map<TopicPartition, Position> ends, InputsRead last, long nowMicros) {
        if (last.number() < sent) {
            return;
        }
        InputsRead start = last;
        if (legacy.exists()) {
            List<ContextChange> changes = legacy.nextChanges();
            if (!changes.isEmpty()) {
                changes.forEach(this::send);
                finish(last, Map.of());
                return;
            }
            start = legacy.handOver(ends);
        }
        ArticleAdmission articles = new ArticleAdmission(archive, articleReader, stories, outbox);
        Map<TopicPartition, Position> reached = inputs.read(ends, start, input -> take(input, articles, nowMicros));
        articles.finish(this::send);
        if (!reached.equals(last.positions())) {
            finish(last, reached);
        }
    }

    /** The context topic has lost what was sent last, so it will not be read back. */
    void awaitNothing() {
        sent = 0;
        journal.remove("");
    }

    private void finish(InputsRead last, Map<TopicPartition, Position> reached) {
        sent = last.number() + 1;
        journal.put("", out -> out.unsigned(sent));
        send(new InputsRead(sent, reached));
    }

    private void take(Input input, ArticleAdmission articles, long nowMicros) {
        try {
            if (input.topic().equals(Topics.NEWS)) {
                articles.take(ArticleReader.read(input, nowMicros));
            } else {
                takeMacro(
                        MacroJson.read(input.value()),
                        input.kafkaMicros() > 0 ? input.kafkaMicros() : nowMicros,
                        nowMicros);
            }
        } catch (RefusedException e) {
            outbox.deadLetter(input.refused(e));
        }
    }

    private void takeMacro(MacroValue record, long sentMicros, long nowMicros) {
        // A date has no zone, and a release counts from the end of its day: either may lie up to a day ahead.
        long tomorrow = Math.max(sentMicros, nowMicros) + Micros.DAY;
        Times.requireNotFuture("date", Micros.startOf(record.date()), tomorrow);
        if (record.knownBy() != KnownBy.ESTIMATE) {
            Times.requireNotFuture("known_at", record.knownMicros(), tomorrow);
        }
        MacroValue release = macro.add(record, sentMicros);
        if (release == null) {
            outbox.count("duplicates", "kind", "macro");
            return;
        }
        send(MacroHistory.asKnown(release));
        outbox.row(
                Tables.MACRO,
                release.indicator(),
                release.date(),
                release.value(),
                Labels.of(release.frequency()),
                release.knownMicros(),
                release.knownBy() == KnownBy.ESTIMATE);
    }

    private void send(ContextChange change) {
        outbox.send(new Address(Topics.CONTEXT, 0, change.key()), change.toBytes());
    }
}
