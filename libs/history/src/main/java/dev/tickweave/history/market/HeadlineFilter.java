package dev.tickweave.history.market;

import dev.tickweave.core.json.Labels;
import dev.tickweave.core.news.Article;
import dev.tickweave.core.refusal.Refusal;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.sentiment.Tone;
import dev.tickweave.sentiment.text.Word;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Which headlines to take. A null part leaves none out.
 *
 * @param asset also takes the headlines on the whole market
 * @param words alternatives between commas; a title must hold every word of one of them, in any inflection
 * @param source compared without regard to case
 */
public record HeadlineFilter(
        @Nullable String asset,
        @Nullable String words,
        @Nullable Tone tone,
        @Nullable String source) {
    public HeadlineFilter {
        if (words != null
                && (words.length() > Word.MAX_CHARACTERS || alternatives(words).isEmpty())) {
            throw Refusal.BAD_VALUE.because("The words to match, " + RefusedException.quote(words)
                    + ", must hold at least one word and at most " + Word.MAX_CHARACTERS + " characters");
        }
    }

    public static HeadlineFilter about(String asset) {
        return new HeadlineFilter(asset, null, null, null);
    }

    public Predicate<NewsItem> predicate() {
        List<Set<String>> alternatives = words == null ? List.of() : alternatives(words);
        return item ->
                (asset == null || item.assets().contains(asset) || item.assets().contains(Article.EVERY_ASSET))
                        && (source == null || source.equalsIgnoreCase(item.source()))
                        && (tone == null || (!Double.isNaN(item.sentiment()) && Tone.of(item.sentiment()) == tone))
                        && (words == null || alternatives.stream().anyMatch(terms(item.title())::containsAll));
    }

    /** Such as {@code negative headlines on BTC with "hack" or "exploit"}. */
    public String describe(String noun) {
        return (tone == null ? "" : Labels.of(tone) + " ")
                + noun
                + (asset == null ? "" : " on " + asset)
                + (source == null ? "" : " from " + source)
                + (words == null ? "" : " with " + describeWords(words));
    }

    private static String describeWords(String words) {
        return Arrays.stream(words.split(",", -1))
                .filter(part -> !part.isBlank())
                .map(part -> '"' + part.strip().replaceAll("\\s+", "\" and \"") + '"')
                .collect(Collectors.joining(" or "));
    }

    private static List<Set<String>> alternatives(String words) {
        return Arrays.stream(words.split(",", -1))
                .map(HeadlineFilter::terms)
                .filter(terms -> !terms.isEmpty())
                .toList();
    }

    /** Figures are compared as written, since all of them share one stem. */
    private static Set<String> terms(String text) {
        return Word.split(text).stream()
                .filter(word -> word.text().codePoints().anyMatch(Character::isLetterOrDigit))
                .map(word -> word.isAlphabetic() ? word.stem() : word.text().toLowerCase(Locale.ROOT))
                .collect(Collectors.toSet());
    }
}
