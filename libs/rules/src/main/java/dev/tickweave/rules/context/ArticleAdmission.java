package dev.tickweave.rules.context;

import static java.util.Objects.requireNonNull;

import dev.tickweave.core.news.Article;
import dev.tickweave.core.table.Tables;
import dev.tickweave.rules.context.ContextChange.ArticleKnown;
import dev.tickweave.rules.task.Outbox;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;

/** Takes the articles of one slice. The new ones get their stories together, since a feed lists the newest first. */
final class ArticleAdmission {
    private final ArticleIdentity identity;
    private final ArticleReader reader;
    private final Stories stories;
    private final Outbox outbox;
    private final Map<String, Article> admitted = new HashMap<>();
    private final Map<String, ArticleKnown> changes = new LinkedHashMap<>();

    ArticleAdmission(ContextArchive archive, ArticleReader reader, Stories stories, Outbox outbox) {
        this.identity = new ArticleIdentity(archive::article);
        this.reader = reader;
        this.stories = stories;
        this.outbox = outbox;
    }

    void take(Article sighting) {
        ArticleKnown earlier = identity.earlier(sighting);
        if (earlier == null) {
            Article article = reader.withMeaning(identity.asNew(sighting));
            admitted.put(article.id(), article);
            keep(new ArticleKnown(Headline.of(article), true, article.guid()));
            return;
        }
        outbox.count("duplicates", "kind", "article");
        if (earlier.guid() == null && sighting.guid() != null) {
            boolean fresh = admitted.containsKey(earlier.headline().id());
            keep(new ArticleKnown(earlier.headline(), fresh, sighting.guid()));
        }
    }

    /** Writes the rows, and gives {@code context} the records for the context topic. */
    void finish(Consumer<ContextChange> context) {
        for (Headline placed :
                stories.place(admitted.values().stream().map(Headline::of).toList())) {
            changes.put(
                    placed.id(),
                    new ArticleKnown(
                            placed,
                            true,
                            requireNonNull(changes.get(placed.id())).guid()));
        }
        changes.forEach((id, known) -> {
            context.accept(known);
            Article article = admitted.get(id);
            if (article != null) {
                outbox.row(
                        Tables.NEWS,
                        id,
                        article.title(),
                        article.description(),
                        article.source(),
                        article.url(),
                        article.publishedMicros(),
                        article.knownMicros(),
                        article.sentiment(),
                        article.assets(),
                        known.headline().storyId());
            }
        });
    }

    private void keep(ArticleKnown known) {
        changes.put(known.headline().id(), known);
        identity.remember(known);
    }
}
