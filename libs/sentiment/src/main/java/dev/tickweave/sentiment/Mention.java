package dev.tickweave.sentiment;

import java.util.List;
import java.util.Locale;

/**
 * A run of whole words that names something.
 *
 * @param exactCase whether capitals must match, as for a ticker
 * @param needsContext whether it is also an ordinary word, and so counts only in a story on crypto
 */
record Mention(List<String> words, boolean exactCase, boolean needsContext) {
    /** Reads the notation that {@code assets.txt} describes. */
    static Mention parse(String entry) {
        boolean hasCapitals = !entry.equals(entry.toLowerCase(Locale.ROOT));
        return new Mention(Passage.words(entry), hasCapitals, entry.endsWith("?"));
    }

    static Mention exactly(String name) {
        return new Mention(Passage.words(name), true, false);
    }

    static Mention inAnyCase(String name) {
        return new Mention(Passage.words(name), false, false);
    }

    boolean isAt(List<String> text, int start) {
        if (start + words.size() > text.size()) {
            return false;
        }
        for (int i = 0; i < words.size(); i++) {
            String word = text.get(start + i);
            if (!(exactCase ? words.get(i).equals(word) : words.get(i).equalsIgnoreCase(word))) {
                return false;
            }
        }
        return true;
    }
}
