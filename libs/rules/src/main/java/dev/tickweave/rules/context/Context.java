package dev.tickweave.rules.context;

import dev.tickweave.core.json.Labels;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.macro.KnownBy;
import dev.tickweave.core.macro.MacroJson;
import dev.tickweave.core.macro.MacroValue;
import dev.tickweave.core.news.Article;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.core.table.Tables;
import dev.tickweave.core.time.Micros;
import dev.tickweave.core.time.Times;
import dev.tickweave.rules.task.Input;
import dev.tickweave.rules.task.Journal;
import dev.tickweave.rules.task.Outbox;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.kafka.common.TopicPartition;

/**
 * One task's copy of the articles and macro values.
 *
 * <p>A task reads both topics to their end before it joins any trade. Kafka Streams cannot promise that for a stream or
 * a global table, and without it a backlog of trades could overtake the articles that were known before them. The read
 * positions are journalled with the state, so each record takes effect exactly once. Every task reaches the same
 * verdicts, and the first alone writes them to the {@code news}, {@code macro} and {@code dead_letters} tables.
 */
public final class Context {
    private final ContextLog log;
    private final ArticleReader articleReader;
    private final Outbox outbox;
    private final Journal positionJournal;
    private final Map<TopicPartition, Long> positions = new HashMap<>();
    private final Articles articles;
    private final MacroHistory macro;

    public Context(ContextLog log, ArticleReader articleReader, int partition, Outbox outbox, Journal journal) {
        this.log = log;
        this.articleReader = articleReader;
        this.outbox = partition == 0 ? outbox : Outbox.discarding();
        this.positionJournal = journal.section("positions");
        this.articles = new Articles(journal.section("articles"));
        this.macro = new MacroHistory(journal.section("macro"));
        positionJournal.restore(in -> positions.put(new TopicPartition(in.text(), in.count()), in.signed()));
    }

    public Articles articles() {
        return articles;
    }

    public MacroHistory macro() {
        return macro;
    }

    /** Takes in all that is in Kafka now, and tells {@code onArticle} of each article that is new. */
    public void catchUp(long nowMicros, Consumer<Headline> onArticle) {
        Map<TopicPartition, Long> before = Map.copyOf(positions);
        log.readToEnd(positions, input -> take(input, nowMicros, onArticle), outbox::deadLetter);
        positions.forEach((partition, position) -> {
            if (!position.equals(before.get(partition))) {
                positionJournal.put(
                        partition,
                        out -> out.text(partition.topic())
                                .unsigned(partition.partition())
                                .signed(position));
            }
        });
    }

    private void take(Input input, long nowMicros, Consumer<Headline> onArticle) {
        try {
            if (input.topic().equals(Topics.NEWS)) {
                takeArticle(ArticleReader.read(input, nowMicros), onArticle);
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

    private void takeArticle(Article sighting, Consumer<Headline> onArticle) {
        if (articles.contains(sighting.id())) {
            outbox.count("duplicates", "kind", "article");
            return;
        }
        Article article = articleReader.withMeaning(sighting);
        Headline headline = Headline.of(article);
        articles.add(headline);
        outbox.row(
                Tables.NEWS,
                article.id(),
                article.title(),
                article.description(),
                article.source(),
                article.url(),
                article.publishedMicros(),
                article.knownMicros(),
                article.sentiment(),
                article.assets());
        onArticle.accept(headline);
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
        outbox.row(
                Tables.MACRO,
                release.indicator(),
                release.date(),
                release.value(),
                Labels.of(release.frequency()),
                release.knownMicros(),
                release.knownBy() == KnownBy.ESTIMATE);
    }
}
