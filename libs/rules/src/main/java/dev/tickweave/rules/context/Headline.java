package dev.tickweave.rules.context;

import static java.util.Objects.requireNonNull;

import dev.tickweave.core.binary.BinaryReader;
import dev.tickweave.core.binary.BinaryWriter;
import dev.tickweave.core.news.Article;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What is kept of an article for joining.
 *
 * @param storyId the id of the first article that reported the same event
 */
public record Headline(
        String id,
        String title,
        @Nullable String source,
        @Nullable String url,
        long publishedMicros,
        long knownMicros,
        @Nullable Double sentiment,
        List<String> assets,
        String storyId) {
    /** Of several known together, the newest is last. The id settles the rest, so arrival order never does. */
    static final Comparator<Headline> BY_KNOWN = Comparator.comparingLong(Headline::knownMicros)
            .thenComparingLong(Headline::publishedMicros)
            .thenComparing(Headline::id);

    /** An article that starts a story. */
    public Headline(
            String id,
            String title,
            @Nullable String source,
            @Nullable String url,
            long publishedMicros,
            long knownMicros,
            @Nullable Double sentiment,
            List<String> assets) {
        this(id, title, source, url, publishedMicros, knownMicros, sentiment, assets, id);
    }

    public static Headline of(Article article) {
        return new Headline(
                article.id(),
                article.title(),
                article.source(),
                article.url(),
                article.publishedMicros(),
                article.knownMicros(),
                article.sentiment(),
                requireNonNull(article.assets()));
    }

    public Headline inStory(String story) {
        return new Headline(id, title, source, url, publishedMicros, knownMicros, sentiment, assets, story);
    }

    public boolean isAbout(String asset) {
        return assets.contains(asset) || assets.contains(Article.EVERY_ASSET);
    }

    /** As version 0.1.0 wrote it, without the story. */
    void writeTo(BinaryWriter out) {
        out.text(id).text(title).text(Objects.toString(source, "")).text(Objects.toString(url, ""));
        out.signed(publishedMicros).signed(knownMicros);
        out.real(sentiment == null ? Double.NaN : sentiment).texts(assets);
    }

    static Headline readFrom(BinaryReader in) {
        String id = in.text();
        String title = in.text();
        String source = in.text();
        String url = in.text();
        long published = in.signed();
        long known = in.signed();
        double sentiment = in.real();
        return new Headline(
                id,
                title,
                source.isEmpty() ? null : source,
                url.isEmpty() ? null : url,
                published,
                known,
                Double.isNaN(sentiment) ? null : sentiment,
                in.texts());
    }
}
