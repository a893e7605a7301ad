package dev.tickweave.recordings.news;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLEncoder;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Resolves a feed's relative links, as a browser would. */
final class Links {
    private static final Pattern ABSOLUTE = Pattern.compile("[A-Za-z][A-Za-z0-9+.-]*:");
    private static final Pattern NOT_IN_A_URI = Pattern.compile("[ \"<>\\\\^`{|}\\[\\]]|%(?!\\p{XDigit}{2})");

    private Links() {}

    /** The base itself for no link, and the link as it is where there is no base to complete it with. */
    static @Nullable String resolve(@Nullable String base, @Nullable String link) {
        if (link == null || link.isBlank()) {
            return base;
        }
        String target = link.strip();
        if (target.startsWith("www.")) {
            return "https://" + target;
        }
        if (isAbsolute(target) || base == null || !isAbsolute(base)) {
            return target.startsWith("//") ? "https:" + target : target;
        }
        try {
            URI from = new URI(escaped(base));
            if (from.getRawAuthority() == null) {
                return target;
            }
            // A private feed's address may hold a token, so only its host and path carry over.
            String host = from.getRawAuthority().replaceFirst(".*@", "");
            URI page =
                    new URI(from.getScheme() + "://" + host + (from.getRawPath().isEmpty() ? "/" : from.getRawPath()));
            // URI follows an older standard, in which a bare query replaces the last segment of the path too.
            return target.startsWith("?")
                    ? page + target
                    : page.resolve(new URI(escaped(target))).toString();
        } catch (URISyntaxException e) {
            return target;
        }
    }

    static boolean isAbsolute(String link) {
        return ABSOLUTE.matcher(link).lookingAt();
    }

    private static String escaped(String link) {
        return NOT_IN_A_URI
                .matcher(link)
                .replaceAll(found -> URLEncoder.encode(found.group(), UTF_8).replace("+", "%20"));
    }
}
