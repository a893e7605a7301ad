package dev.tickweave.recordings.news;

import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jsoup.Jsoup;
import org.jsoup.parser.Tag;
import org.jspecify.annotations.Nullable;

/**
 * Turns text that may hold HTML into plain text. RSS does not say which it has, and to an HTML parser the middle of
 * "BTC&lt;ETH and SOL&gt;ETH" is a tag. So each angle bracket is judged first, and jsoup gets only the real tags.
 */
final class Markup {
    private static final String NAME = "([A-Za-z][\\w:-]{0,40})";
    private static final Pattern CLOSING = Pattern.compile("</" + NAME + "\\s{0,9}>");
    private static final Pattern BRACKET =
            Pattern.compile("<(?:(?<comment>!--|!\\[|![Dd][Oo][Cc]|\\?xml)|(?<closing>/)?"
                    + "(?<name>" + NAME + ")(?:\\s{0,9}(?<end>/?>)"
                    + "|(?:\\s{1,40}[\\w:-]{1,40}){1,5}\\s{0,9}(?<equals>=)\\s{0,9}(?<quote>[\"'])?)?)?");
    /** Alone, these are words in a headline about code, and some would swallow all that follows them. */
    private static final Set<String> NEVER_ALONE = Set.of(
            "script", "style", "title", "textarea", "iframe", "link", "base", "meta", "input", "template", "select");

    private Markup() {}

    static @Nullable String toText(@Nullable String html) {
        if (html == null) {
            return null;
        }
        Set<String> closed = CLOSING.matcher(html)
                .results()
                .map(tag -> tag.group(1).toLowerCase(Locale.ROOT))
                .collect(Collectors.toSet());
        StringBuilder escaped = new StringBuilder(html.length());
        Matcher bracket = BRACKET.matcher(html);
        int done = 0;
        while (bracket.find()) {
            if (!isTag(bracket, closed)) {
                escaped.append(html, done, bracket.start()).append("&lt;");
                done = bracket.start() + 1;
            }
        }
        return Jsoup.parseBodyFragment(escaped.append(html, done, html.length()).toString())
                .text();
    }

    private static boolean isTag(Matcher bracket, Set<String> closed) {
        String written = bracket.group("name");
        if (written == null) {
            return bracket.group("comment") != null;
        }
        String name = written.toLowerCase(Locale.ROOT);
        String end = bracket.group("end");
        if (bracket.group("closing") != null) {
            return end != null;
        }
        if (bracket.group("quote") != null || "/>".equals(end)) {
            return true;
        }
        // Tickers are written in capitals, and of the tags only these few ever are.
        boolean known = Tag.isKnownTag(name) && (name.equals(written) || written.matches("BR|HR|P|LI|IMG"));
        boolean shaped = end != null || bracket.group("equals") != null;
        return closed.contains(name) || (known && shaped && !NEVER_ALONE.contains(name));
    }
}
