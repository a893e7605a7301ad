package dev.tickweave.rules.context;

import dev.tickweave.core.json.StableId;
import dev.tickweave.core.news.Article;
import dev.tickweave.core.news.NewsId;
import dev.tickweave.rules.context.ContextChange.ArticleForgotten;
import dev.tickweave.rules.context.ContextChange.ArticleKnown;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Tells a new article from one seen before. No one field can: outlets edit links, titles and dates, some change a guid
 * with every edit, and notice boards put every article under one link.
 *
 * <p>The first article under a link has the link's id, which is all that version 0.1.0 knew, and any other has its id
 * as an entry. One instance serves one slice of the input, and remembers what the archive has yet to read back.
 */
final class ArticleIdentity {
    private static final Pattern LINK = Pattern.compile("(?is)https?://(?:www\\.)?([^/?#]*)([^#]*)(?:#(.*))?");
    /** A number or a slug, as in {@code /news/771} or {@code /bitcoin-tops-record}, but not in {@code /en/notices}. */
    private static final Pattern NAMES_ONE_ARTICLE = Pattern.compile("\\d|[-_][^-_/]++[-_]");
    /** Some feeds number their entries from 1 afresh, so such a guid proves little. */
    private static final Pattern POSITION = Pattern.compile("\\d{1,2}");

    private final Function<String, @Nullable ArticleKnown> archive;
    private final Map<String, ArticleKnown> sent = new HashMap<>();

    /** @param archive finds an article by its key or by one of its {@link #aliases} */
    ArticleIdentity(Function<String, @Nullable ArticleKnown> archive) {
        this.archive = archive;
    }

    /** The keys beside its own under which an article must be found. */
    static List<String> aliases(ArticleKnown known) {
        Headline headline = known.headline();
        List<String> keys =
                new ArrayList<>(List.of(textKey(headline.source(), headline.title(), headline.publishedMicros())));
        String guid = known.guid();
        if (guid != null) {
            keys.add(guidKey(headline.source(), guid));
        }
        return keys;
    }

    void remember(ArticleKnown known) {
        sent.put(known.key(), known);
        aliases(known).forEach(key -> sent.put(key, known));
    }

    /** The stored article that this is another sighting of, if any. */
    @Nullable
    ArticleKnown earlier(Article sighting) {
        ArticleKnown own = byId(sighting.id());
        String entryId = sighting.idAsEntry();
        boolean underLink = sighting.id().equals(NewsId.ofLink(sighting.url()));
        if (!underLink && (own != null || !sighting.id().equals(entryId))) {
            // An id that a producer chose is taken at its word.
            return own;
        }
        ArticleKnown found = byGuid(sighting);
        found = found == null ? byId(entryId) : found;
        found = found == null ? byLink(sighting, underLink) : found;
        return found == null ? byText(sighting) : found;
    }

    /** A sighting that has no {@link #earlier} one, under the id that it is stored with. */
    Article asNew(Article sighting) {
        return byId(sighting.id()) == null ? sighting : sighting.withId(sighting.idAsEntry());
    }

    private @Nullable ArticleKnown byGuid(Article sighting) {
        String guid = sighting.guid();
        ArticleKnown known = guid == null ? null : find(guidKey(sighting.source(), guid));
        if (guid == null || known == null) {
            return null;
        }
        Headline stored = known.headline();
        boolean convincing =
                !POSITION.matcher(guid).matches() || stored.publishedMicros() == sighting.publishedMicros();
        return stored.title().equals(sighting.title()) || (convincing && onOneHost(stored, sighting)) ? known : null;
    }

    private @Nullable ArticleKnown byLink(Article sighting, boolean underLink) {
        String link = NewsId.ofLink(sighting.url());
        ArticleKnown first = link == null ? null : byId(link);
        if (first == null) {
            return null;
        }
        Headline stored = first.headline();
        boolean sameTitle = stored.title().equals(sighting.title());
        boolean sameTime = stored.publishedMicros() == sighting.publishedMicros();
        if (!underLink) {
            // Its feed lists others under this link. A poller's own stamp differs at every poll, so it shows nothing.
            return sameTitle && (sameTime || sighting.entryId() != null) ? first : null;
        }
        boolean otherGuid =
                first.guid() != null && sighting.guid() != null && !Objects.equals(first.guid(), sighting.guid());
        String fragment = part(sighting.url(), 3);
        String storedFragment = part(stored.url(), 3);
        if (!fragment.isEmpty() && !storedFragment.isEmpty() && !fragment.equals(storedFragment)) {
            return sameTitle && (sameTime || !otherGuid) ? first : null;
        }
        boolean edited = sameTitle
                || sameTime
                || (!otherGuid
                        && NAMES_ONE_ARTICLE.matcher(part(stored.url(), 2)).find());
        return edited ? first : null;
    }

    /** Finds what was stored before its guid was known or its relative link was resolved, and now has another link. */
    private @Nullable ArticleKnown byText(Article sighting) {
        ArticleKnown known = find(textKey(sighting.source(), sighting.title(), sighting.publishedMicros()));
        if (known == null) {
            return null;
        }
        boolean oneHasNoLink = NewsId.ofLink(known.headline().url()) == null || NewsId.ofLink(sighting.url()) == null;
        return oneHasNoLink
                        || (known.guid() == null && sighting.guid() != null && onOneHost(known.headline(), sighting))
                ? known
                : null;
    }

    private @Nullable ArticleKnown byId(String id) {
        return find(new ArticleForgotten(id).key());
    }

    private @Nullable ArticleKnown find(String key) {
        ArticleKnown known = sent.get(key);
        return known == null ? archive.apply(key) : known;
    }

    private static boolean onOneHost(Headline stored, Article sighting) {
        return part(stored.url(), 1).equalsIgnoreCase(part(sighting.url(), 1));
    }

    /** A link's host, its path and query, or its fragment. */
    private static String part(@Nullable String url, int group) {
        Matcher link = LINK.matcher(Objects.toString(url, ""));
        return link.matches() ? Objects.toString(link.group(group), "") : "";
    }

    private static String guidKey(@Nullable String source, String guid) {
        return "guid " + StableId.of(Objects.toString(source, ""), guid);
    }

    private static String textKey(@Nullable String source, String title, long publishedMicros) {
        return "text " + NewsId.ofText(source, title, publishedMicros);
    }
}
