package dev.tickweave.core.news;

import dev.tickweave.core.json.StableId;
import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The ids that an article's content gives it. They are stored, so none of them may change. */
public final class NewsId {
    private static final Pattern LINK =
            Pattern.compile("(?i)https?://(?:www\\.)?([^/?#]+)([^?#]*)(?:\\?([^#]*))?(?:#.*)?");
    private static final Pattern TRACKING = Pattern.compile(
            "(?i)(utm_\\w*|mc_\\w*|guce_\\w*|_hs\\w*|at_\\w+|fbclid|gclid"
                    + "|dclid|msclkid|yclid|twclid|igshid|ref|ref_src|referrer|cmpid|ncid|ocid|guccounter|\\.tsrc)(=.*)?");

    private NewsId() {}

    /** From the link where there is one; otherwise from the source, title and publication time. */
    public static String of(@Nullable String url, @Nullable String source, String title, long publishedMicros) {
        String link = ofLink(url);
        return link == null ? ofText(source, title, publishedMicros) : link;
    }

    /** For one of several articles that have the same link. */
    public static String ofEntry(@Nullable String url, @Nullable String source, String title, long publishedMicros) {
        String link = ofLink(url);
        return link == null ? ofText(source, title, publishedMicros) : StableId.of(link, title, publishedMicros);
    }

    public static String ofText(@Nullable String source, String title, long publishedMicros) {
        return StableId.of(source == null ? "" : source, title, publishedMicros);
    }

    /** The same whatever the link's scheme, fragment and tracking parameters. Null if it is no web address. */
    public static @Nullable String ofLink(@Nullable String url) {
        Matcher link = LINK.matcher(url == null ? "" : url.strip());
        if (!link.matches()) {
            return null;
        }
        String query = Arrays.stream(Objects.toString(link.group(3), "").split("&"))
                .filter(parameter ->
                        !parameter.isEmpty() && !TRACKING.matcher(parameter).matches())
                .sorted()
                .collect(Collectors.joining("&"));
        String path = link.group(2);
        return StableId.of(
                link.group(1).toLowerCase(Locale.ROOT),
                path.endsWith("/") ? path.substring(0, path.length() - 1) : path,
                query);
    }
}
