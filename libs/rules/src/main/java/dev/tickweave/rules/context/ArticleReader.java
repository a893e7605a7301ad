package dev.tickweave.rules.context;

import dev.tickweave.core.news.Article;
import dev.tickweave.core.news.ArticleJson;
import dev.tickweave.core.time.Times;
import dev.tickweave.rules.task.Input;
import dev.tickweave.sentiment.AssetTagger;
import dev.tickweave.sentiment.HeadlineScorer;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;

/** Reads a record of {@code news_topic}, and works out the sentiment and assets where it has none. */
public record ArticleReader(HeadlineScorer scorer, AssetTagger tagger) {
    public Article withMeaning(Article article) {
        Double sentiment = article.sentiment();
        if (sentiment == null) {
            OptionalDouble score = scorer.score(article.title());
            sentiment = score.isPresent() ? score.getAsDouble() : null;
        }
        List<String> assets = article.assets();
        return article.withMeaning(
                sentiment,
                assets == null ? tagger.tag(article.title(), Objects.toString(article.description(), "")) : assets);
    }

    /** Judged by the record's own Kafka time where it can be, so that the verdict does not depend on when it is read. */
    static Article read(Input input, long nowMicros) {
        Article article = ArticleJson.read(input.value());
        long sentMicros = input.kafkaMicros() > 0 ? input.kafkaMicros() : nowMicros;
        Times.requireNotFuture("published_at", article.publishedMicros(), sentMicros);
        Times.requireNotFuture("known_at", article.knownMicros(), Math.max(sentMicros, nowMicros));
        return article;
    }
}
