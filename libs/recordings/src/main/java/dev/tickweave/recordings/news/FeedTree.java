package dev.tickweave.recordings.news;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jdom2.Element;
import org.jdom2.Namespace;
import org.jdom2.filter.Filters;
import org.jspecify.annotations.Nullable;

/**
 * Prepares a feed's elements for ROME, which knows only feeds that keep to their standard. It also reads dates
 * leniently, so that 31 February becomes March, and resolves links only by a global switch. Each entry's date and base
 * address therefore pass through it as foreign markup, which it hands back untouched.
 */
final class FeedTree {
    static final String TIME = "time";
    static final String BASE = "base";

    private static final Namespace OURS = Namespace.getNamespace("tickweave", "urn:tickweave");
    private static final Namespace ATOM = Namespace.getNamespace("http://www.w3.org/2005/Atom");
    private static final String ATOM_03 = "http://purl.org/atom/ns#";
    /** Elements that date an entry, best first. */
    private static final List<String> DATES =
            List.of("pubDate", "pubdate", "published", "issued", "date", "created", "updated", "modified");
    /** We read nothing else of a channel, and one bad number among the rest would make ROME refuse the feed. */
    private static final Set<String> CHANNEL_PARTS = Set.of("title", "link", "item");

    private FeedTree() {}

    /** {@code address} is where the feed was fetched, if it was. */
    static void prepare(Element root, @Nullable String address) {
        if (root.getName().equals("feed") && !root.getNamespaceURI().equals(ATOM_03)) {
            move(root, ATOM);
        } else if (root.getName().equals("rss")) {
            move(root, Namespace.NO_NAMESPACE);
            root.setAttribute("version", "2.0");
            root.getChildren("channel")
                    .forEach(
                            channel -> channel.getChildren().removeIf(part -> !CHANNEL_PARTS.contains(part.getName())));
        }
        String site = site(root, address);
        for (Element entry : elementsOf(root)) {
            if (entry.getName().equals("item") || entry.getName().equals("entry")) {
                entry.getChildren().removeIf(child -> child.getNamespace().equals(OURS));
                Element link = entry.getChild("link", entry.getNamespace());
                setAside(entry, TIME, date(entry));
                setAside(entry, BASE, base(link == null ? entry : link, site));
            }
        }
    }

    /** The {@link #TIME} or {@link #BASE} of an entry. */
    static @Nullable String setAside(List<Element> foreignMarkup, String name) {
        return foreignMarkup.stream()
                .filter(element ->
                        element.getNamespace().equals(OURS) && element.getName().equals(name))
                .map(Element::getText)
                .findFirst()
                .orElse(null);
    }

    private static void setAside(Element entry, String name, @Nullable String value) {
        if (value != null) {
            entry.addContent(new Element(name, OURS).setText(value));
        }
    }

    private static void move(Element root, Namespace right) {
        Namespace written = root.getNamespace();
        elementsOf(root).stream()
                .filter(element -> element.getNamespace().equals(written))
                .forEach(element -> element.setNamespace(right));
    }

    private static List<Element> elementsOf(Element root) {
        List<Element> elements = new ArrayList<>(List.of(root));
        root.getDescendants(Filters.element()).forEach(elements::add);
        return elements;
    }

    private static @Nullable String date(Element entry) {
        return entry.getChildren().stream()
                .filter(child ->
                        DATES.contains(child.getName()) && !child.getText().isBlank())
                .min(Comparator.comparingInt(child -> DATES.indexOf(child.getName())))
                .map(Element::getText)
                .orElse(null);
    }

    /** The feed's own word comes before its address, so that a saved copy gives the same links as a poll. */
    private static @Nullable String site(Element root, @Nullable String address) {
        return Stream.concat(
                        Stream.of(root),
                        root.getChildren().stream()
                                .filter(child -> child.getName().equals("channel")))
                .flatMap(parent -> parent.getChildren().stream())
                .filter(child -> child.getName().equals("link"))
                .filter(link -> link.getAttributeValue("rel", "alternate").matches("alternate|self"))
                .sorted(Comparator.comparing(link -> "self".equals(link.getAttributeValue("rel"))))
                .map(link -> Objects.requireNonNullElse(link.getAttributeValue("href"), link.getText())
                        .strip())
                .filter(Links::isAbsolute)
                .findFirst()
                .orElse(address);
    }

    private static @Nullable String base(@Nullable Element element, @Nullable String site) {
        return element == null
                ? site
                : Links.resolve(
                        base(element.getParentElement(), site),
                        element.getAttributeValue("base", Namespace.XML_NAMESPACE));
    }
}
