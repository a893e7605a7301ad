package dev.tickweave.news;

import dev.tickweave.core.json.Json;
import dev.tickweave.core.json.StableId;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.news.Article;
import dev.tickweave.core.news.ArticleJson;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.core.time.Micros;
import dev.tickweave.polling.PollFailure;
import dev.tickweave.polling.RecordSender;
import dev.tickweave.recordings.news.ListedArticle;
import dev.tickweave.sentiment.AssetTagger;
import dev.tickweave.sentiment.HeadlineScorer;
import java.time.Clock;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/** Scores, tags and stamps what a poll has found, and sends it. Any thread may call it. */
public final class NewsDesk {
    private static final int REMEMBERED_FAULTS = 1_000;

    /**
     * What was sent.
     *
     * @param newestMicros the latest publication time that is not in the future
     */
    public record Sent(int records, @Nullable Long newestMicros) {
        public static final Sent NOTHING = new Sent(0, null);

        public Sent plus(Sent other) {
            Long newest = Stream.of(newestMicros, other.newestMicros)
                    .filter(Objects::nonNull)
                    .max(Comparator.naturalOrder())
                    .orElse(null);
            return new Sent(records + other.records, newest);
        }
    }

    private final HeadlineScorer scorer;
    private final AssetTagger tagger;
    private final Clock clock;

    /** An unusable entry stays in its feed for days, and one dead letter for it is enough. */
    private final Set<String> reported = ConcurrentHashMap.newKeySet();

    public NewsDesk(HeadlineScorer scorer, AssetTagger tagger, Clock clock) {
        this.scorer = scorer;
        this.tagger = tagger;
        this.clock = clock;
    }

    /**
     * Returns once Kafka has the stories. An unusable one is sent as it is, and becomes a dead letter. If all are, the
     * source is of no use, and a {@link PollFailure} follows.
     */
    public Sent send(List<ListedArticle> stories, RecordSender sender) {
        long seen = Micros.now(clock);
        Map<String, Article> articles = new LinkedHashMap<>();
        Map<String, ListedArticle> faulty = new LinkedHashMap<>();
        String fault = null;
        for (ListedArticle story : stories) {
            try {
                Article article = story.polled(seen, seen + RecordSender.KNOWN_AHEAD_MICROS);
                articles.putIfAbsent(article.id(), withMeaning(article));
            } catch (RefusedException e) {
                faulty.put(StableId.of(Arrays.asList(story.source(), story.url(), story.title())), story);
                fault = fault == null ? e.reason() : fault;
            }
        }
        faulty.keySet().removeAll(reported);
        List<ProducerRecord<byte[], byte[]>> records = new ArrayList<>();
        articles.forEach(
                (id, article) -> records.add(RecordSender.record(Topics.NEWS, id, ArticleJson.toBytes(article))));
        faulty.values()
                .forEach(story -> records.add(RecordSender.record(Topics.NEWS, null, Json.toBytes(story.toJson()))));
        sender.send(records);
        if (reported.size() > REMEMBERED_FAULTS) {
            reported.clear();
        }
        reported.addAll(faulty.keySet());
        if (fault != null && articles.isEmpty()) {
            throw new PollFailure(PollFailure.Kind.LASTING, "none of its entries is usable; in the first, " + fault);
        }
        Long newest = articles.values().stream()
                .map(Article::publishedMicros)
                .filter(published -> published <= seen)
                .max(Comparator.naturalOrder())
                .orElse(null);
        return new Sent(records.size(), newest);
    }

    private Article withMeaning(Article article) {
        OptionalDouble score = scorer.score(article.title());
        return article.withMeaning(
                score.isPresent() ? score.getAsDouble() : null,
                tagger.tag(article.title(), Objects.toString(article.description(), "")));
    }
}
