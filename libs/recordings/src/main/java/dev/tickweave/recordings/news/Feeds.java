package dev.tickweave.recordings.news;

import com.rometools.rome.feed.WireFeed;
import com.rometools.rome.feed.atom.Content;
import com.rometools.rome.feed.atom.Entry;
import com.rometools.rome.feed.atom.Feed;
import com.rometools.rome.feed.atom.Link;
import com.rometools.rome.feed.rss.Channel;
import com.rometools.rome.feed.rss.Item;
import com.rometools.rome.io.FeedException;
import com.rometools.rome.io.WireFeedInput;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jdom2.Document;
import org.jdom2.Element;
import org.jdom2.Namespace;
import org.jdom2.filter.Filters;
import org.jsoup.Jsoup;
import org.jspecify.annotations.Nullable;

/** Reads RSS and Atom into plain-text stories. */
public final class Feeds {
    /** Elements that date an entry, best first. */
    private static final List<String> DATES = List.of("pubDate", "published", "issued", "date", "updated", "modified");

    /** ROME hands back elements that it does not know, so an entry's date passes through it under this name. */
    private static final Namespace OURS = Namespace.getNamespace("tickweave", "urn:tickweave");

    private static final Pattern TAGLINE = Pattern.compile(": | [|–—-] ");

    private Feeds() {}

    /** The entries in the order listed. Throws a {@link BadFeedException} if the text is no feed. */
    public static List<ListedArticle> read(String xml) {
        Document document = FeedXml.parse(xml);
        setDatesAside(document);
        WireFeed feed;
        try {
            feed = new WireFeedInput(false, Locale.US).build(document);
        } catch (FeedException | RuntimeException e) {
            // ROME answers a missing channel or an unknown root with assorted unchecked exceptions.
            throw new BadFeedException(1, "<" + document.getRootElement().getName() + "> holds no RSS or Atom feed");
        }
        if (feed instanceof Channel channel) {
            String outlet = outlet(channel.getTitle());
            return channel.getItems().stream().map(item -> story(item, outlet)).toList();
        }
        Feed atom = (Feed) feed;
        String outlet = outlet(atom.getTitle());
        return atom.getEntries().stream().map(entry -> story(entry, outlet)).toList();
    }

    /** ROME reads dates leniently, so 31 February becomes March, and it drops those that it cannot read. */
    private static void setDatesAside(Document document) {
        List<Element> entries = new ArrayList<>();
        for (Element element : document.getDescendants(Filters.element())) {
            if (element.getName().equals("item") || element.getName().equals("entry")) {
                entries.add(element);
            }
        }
        for (Element entry : entries) {
            entry.getChildren().stream()
                    .filter(child ->
                            DATES.contains(child.getName()) && !child.getText().isBlank())
                    .min(Comparator.comparingInt(child -> DATES.indexOf(child.getName())))
                    .map(date -> new Element("time", OURS).setText(FeedDates.toIso(date.getText())))
                    .ifPresent(entry::addContent);
        }
    }

    private static ListedArticle story(Item item, @Nullable String outlet) {
        String link = item.getLink();
        if ((link == null || link.isBlank())
                && item.getGuid() != null
                && item.getGuid().isPermaLink()) {
            link = item.getGuid().getValue();
        }
        String summary = item.getDescription() == null
                ? null
                : plain(item.getDescription().getValue());
        if ((summary == null || summary.isEmpty()) && item.getContent() != null) {
            summary = plain(item.getContent().getValue());
        }
        return new ListedArticle(plain(item.getTitle()), summary, outlet, link, time(item.getForeignMarkup()));
    }

    private static ListedArticle story(Entry entry, @Nullable String outlet) {
        String link = entry.getAlternateLinks().stream()
                .map(Link::getHrefResolved)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(entry.getId() != null && entry.getId().startsWith("http") ? entry.getId() : null);
        Content summary = entry.getSummary() != null || entry.getContents().isEmpty()
                ? entry.getSummary()
                : entry.getContents().get(0);
        return new ListedArticle(
                plain(entry.getTitleEx()), plain(summary), outlet, link, time(entry.getForeignMarkup()));
    }

    private static @Nullable String time(List<Element> unknownToRome) {
        return unknownToRome.stream()
                .filter(element -> element.getNamespace().equals(OURS))
                .map(Element::getText)
                .findFirst()
                .orElse(null);
    }

    /** The name before any tagline, which is how NewsAPI names the same outlet. */
    private static @Nullable String outlet(@Nullable String feedTitle) {
        String title = plain(feedTitle);
        return title == null ? null : TAGLINE.split(title, 2)[0];
    }

    /** Atom says whether its text is markup. */
    private static @Nullable String plain(@Nullable Content content) {
        if (content == null || content.getValue() == null) {
            return null;
        }
        return content.getType() != null && content.getType().contains("html")
                ? plain(content.getValue())
                : content.getValue().replaceAll("\\s+", " ");
    }

    private static @Nullable String plain(@Nullable String html) {
        return html == null ? null : Jsoup.parseBodyFragment(html).text();
    }
}
