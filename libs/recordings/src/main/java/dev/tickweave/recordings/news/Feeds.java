package dev.tickweave.recordings.news;

import com.rometools.rome.feed.WireFeed;
import com.rometools.rome.feed.atom.Content;
import com.rometools.rome.feed.atom.Entry;
import com.rometools.rome.feed.atom.Feed;
import com.rometools.rome.feed.atom.Link;
import com.rometools.rome.feed.rss.Channel;
import com.rometools.rome.feed.rss.Guid;
import com.rometools.rome.feed.rss.Item;
import com.rometools.rome.io.FeedException;
import com.rometools.rome.io.WireFeedInput;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.recordings.text.Dates;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jdom2.Document;
import org.jdom2.Element;
import org.jspecify.annotations.Nullable;

/** Reads RSS, Atom and JSON Feed into plain-text articles, in the order listed. */
public final class Feeds {
    private static final Pattern TAGLINE = Pattern.compile(": | [|–—-] ");

    private Feeds() {}

    /** A feed whose address is not known. */
    public static List<ListedArticle> read(String text) {
        return read(text, null);
    }

    /** A feed as fetched from {@code address}. Throws a {@link BadFeedException} if the text is no feed. */
    public static List<ListedArticle> read(String text, @Nullable String address) {
        List<ListedArticle> listed =
                text.stripLeading().startsWith("{") ? JsonFeed.read(text, address) : readXml(text, address);
        Dates dates = new Dates(null, assumption -> {});
        dates.learn(listed.stream().map(ListedArticle::publishedAt).filter(Objects::nonNull));
        return ListedArticle.together(
                listed.stream().map(article -> datedIfClear(article, dates)).toList());
    }

    /** The entries of RSS or Atom, with their dates as written. Throws a {@link BadFeedException}. */
    public static List<ListedArticle> readXml(String xml, @Nullable String address) {
        Document document = FeedXml.parse(xml);
        String root = document.getRootElement().getName();
        WireFeed feed;
        try {
            FeedTree.prepare(document.getRootElement(), address);
            feed = new WireFeedInput(false, Locale.US).build(document);
        } catch (FeedException | RuntimeException e) {
            // ROME answers a missing channel or an unknown root with assorted unchecked exceptions.
            throw new BadFeedException(1, "<" + root + "> holds no RSS or Atom feed");
        }
        if (feed instanceof Channel channel) {
            String outlet = outlet(channel.getTitle());
            return channel.getItems().stream().map(item -> listed(item, outlet)).toList();
        }
        Feed atom = (Feed) feed;
        String outlet = outlet(atom.getTitle());
        return atom.getEntries().stream().map(entry -> listed(entry, outlet)).toList();
    }

    /** The name before any tagline, which is how NewsAPI names the same outlet. */
    static @Nullable String outlet(@Nullable String feedTitle) {
        String title = Markup.toText(feedTitle);
        return title == null ? null : TAGLINE.split(title, 2)[0];
    }

    /** A poll has nobody to ask whether the day or the month comes first, so such an entry becomes a dead letter. */
    private static ListedArticle datedIfClear(ListedArticle article, Dates dates) {
        try {
            return article.dated(dates);
        } catch (RefusedException ambiguous) {
            return article;
        }
    }

    private static ListedArticle listed(Item item, @Nullable String outlet) {
        Guid guid = item.getGuid();
        String link = item.getLink();
        // A guid is a permalink unless it says not, and many that are mere numbers do not say.
        if ((link == null || link.isBlank())
                && guid != null
                && guid.isPermaLink()
                && guid.getValue().contains("/")) {
            link = guid.getValue();
        }
        String summary = item.getDescription() == null
                ? null
                : Markup.toText(item.getDescription().getValue());
        if ((summary == null || summary.isEmpty()) && item.getContent() != null) {
            summary = Markup.toText(item.getContent().getValue());
        }
        String id = guid == null ? null : guid.getValue();
        return listed(Markup.toText(item.getTitle()), summary, outlet, link, id, item.getForeignMarkup());
    }

    private static ListedArticle listed(Entry entry, @Nullable String outlet) {
        String link = entry.getAlternateLinks().stream()
                .map(Link::getHref)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(entry.getId() != null && entry.getId().startsWith("http") ? entry.getId() : null);
        Content summary = entry.getSummary() != null || entry.getContents().isEmpty()
                ? entry.getSummary()
                : entry.getContents().get(0);
        return listed(plain(entry.getTitleEx()), plain(summary), outlet, link, entry.getId(), entry.getForeignMarkup());
    }

    private static ListedArticle listed(
            @Nullable String title,
            @Nullable String summary,
            @Nullable String outlet,
            @Nullable String link,
            @Nullable String guid,
            List<Element> setAside) {
        String url =
                link == null || link.isBlank() ? null : Links.resolve(FeedTree.setAside(setAside, FeedTree.BASE), link);
        return new ListedArticle(title, summary, outlet, url, FeedTree.setAside(setAside, FeedTree.TIME), guid, false);
    }

    /** Atom says whether its text is markup. */
    private static @Nullable String plain(@Nullable Content content) {
        if (content == null || content.getValue() == null) {
            return null;
        }
        return content.getType() != null && content.getType().contains("html")
                ? Markup.toText(content.getValue())
                : content.getValue().replaceAll("\\s+", " ");
    }
}
