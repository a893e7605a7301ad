package dev.tickweave.sentiment.text;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A word, figure or punctuation mark of a headline.
 *
 * @param text as written
 * @param stem what it is compared by; figures become {@code _money}, {@code _percent} or {@code _number}
 */
public record Word(String text, String stem) {
    /** Far longer than any headline, and bounds the work that one input can cause. */
    public static final int MAX_CHARACTERS = 1_000;

    private static final Pattern TOKEN = Pattern.compile(
            "(?<money>[$€£¥]\\d(?:[.,]?\\d){0,20}(?:\\s?(?:[kmbt]|[mb]n|(?:m|b|tr)illion)\\b)?)"
                    + "|(?<percent>\\d(?:[.,]?\\d){0,20}\\s?(?:%|percent\\b|per cent\\b))"
                    + "|(?<number>\\d(?:[.,]?\\d){0,20}(?:[kmbx]|st|nd|rd|th)?\\b)"
                    + "|(?<word>[\\p{L}\\d][\\p{L}\\p{M}\\d]*(?:'\\p{L}+)?)"
                    + "|[,;:?|—–]|(?<=\\s)-(?=\\s)",
            Pattern.CASE_INSENSITIVE);

    public static List<Word> split(String headline) {
        String head = headline.substring(0, Math.min(headline.length(), MAX_CHARACTERS));
        String plain = Normalizer.normalize(head, Normalizer.Form.NFKC)
                .replace('’', '\'')
                .replace("U.S.", "US")
                .replace("U.K.", "UK");
        List<Word> words = new ArrayList<>();
        Matcher token = TOKEN.matcher(plain);
        while (token.find()) {
            words.add(new Word(token.group(), stem(token)));
        }
        return words;
    }

    private static String stem(Matcher token) {
        if (token.group("word") != null) {
            return Stemmer.stem(token.group().toLowerCase(Locale.ROOT));
        }
        if (token.group("money") != null) {
            return "_money";
        }
        if (token.group("percent") != null) {
            return "_percent";
        }
        if (token.group("number") != null) {
            return "_number";
        }
        return token.group().equals("?") || token.group().equals(",") ? token.group() : ":";
    }

    /** Whether this is a word proper, not a figure or a mark. */
    public boolean isAlphabetic() {
        return Character.isLetter(text.codePointAt(0));
    }

    public boolean startsInLowerCase() {
        return Character.isLowerCase(text.codePointAt(0));
    }
}
