package dev.tickweave.rules.alerts.custom;

import dev.tickweave.sentiment.text.Word;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** Titles as their stems, so that each is split once for all rules. Owned by one thread. */
final class TitleStems {
    private static final int MOST_TITLES = 512;

    private final Map<String, String> stems = new HashMap<>();

    /** The stems with a space on both sides of each, so that one text holds another only as whole words, in order. */
    static String of(String text) {
        return Word.split(text).stream()
                .filter(word -> word.text().codePoints().anyMatch(Character::isLetterOrDigit))
                // All figures share one stem, so they are compared as written.
                .map(word -> word.isAlphabetic() ? word.stem() : word.text().toLowerCase(Locale.ROOT))
                .collect(Collectors.joining(" ", " ", " "));
    }

    String remembered(String title) {
        if (stems.size() > MOST_TITLES) {
            stems.clear();
        }
        return stems.computeIfAbsent(title, TitleStems::of);
    }
}
