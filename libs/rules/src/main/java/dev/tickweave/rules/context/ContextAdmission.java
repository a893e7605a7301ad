package dev.tickweave.rules.context;

import dev.tickweave.core.json.Labels;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.macro.KnownBy;
import dev.tickweave.core.macro.MacroJson;
import dev.tickweave.core.macro.MacroValue;
import dev.tickweave.core.refusal.Refusal;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.core.table.DeadLetter;
import dev.tickweave.core.table.Tables;
import dev.tickweave.core.time.Micros;
import dev.tickweave.core.time.Times;
import dev.tickweave.rules.context.ContextChange.InputsRead;
import dev.tickweave.rules.context.ContextLog.Position;
import dev.tickweave.rules.task.Address;
import dev.tickweave.rules.task.Input;
import dev.tickweave.rules.task.Journal;
import dev.tickweave.rules.task.Outbox;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;

/**
 * The one reader of {@code news_topic} and {@code fred_topic}. It decides what is new, scores it, and writes it to its
 * table and to the context topic. It takes one slice in a transaction, and the next only when it has read that one
 * back, so the archive alone tells it which articles are repeats.
 */
final class ContextAdmission {
    /** No further partition is read once a slice has this many records. */
    private static final int ENOUGH_RECORDS = 1_000;

    private final ContextArchive archive;
    private final ContextLog log;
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
        this.log = log;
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
        Map<TopicPartition, Position> reached = new HashMap<>();
        ArticleAdmission articles = new ArticleAdmission(archive, articleReader, stories, outbox);
        read(ends, start, reached).forEach(input -> take(input, articles, nowMicros));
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

    private List<Input> read(
            Map<TopicPartition, Position> ends, InputsRead start, Map<TopicPartition, Position> reached) {
        List<Input> records = new ArrayList<>();
        ends.forEach((partition, end) -> {
            if (partition.equals(ContextLog.CHANGES)) {
                return;
            }
            long offset = start.offsetIn(partition, end);
            if (offset < end.offset() && (records.isEmpty() || (records.size() < ENOUGH_RECORDS && outbox.hasTime()))) {
                ContextLog.Slice slice = log.read(partition, offset, end.offset());
                if (slice.from() > offset
                        && new Position(end.topicId(), offset)
                                .equals(start.positions().get(partition))) {
                    reportExpired(partition, offset, slice.from());
                }
                records.addAll(slice.records());
                offset = slice.next();
            }
            reached.put(partition, new Position(end.topicId(), offset));
        });
        // Only their timestamps say which of two partitions had the first sighting.
        if (records.stream().anyMatch(input -> input.partition() > 0)) {
            records.sort(Comparator.comparingLong(Input::kafkaMicros));
        }
        return records;
    }

    private void reportExpired(TopicPartition partition, long from, long start) {
        String reason = "Kafka deleted offsets " + from + " to " + (start - 1) + " before they were read";
        outbox.deadLetter(
                new DeadLetter(partition.topic(), partition.partition(), from, 0, "", Refusal.EXPIRED, reason, null));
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
