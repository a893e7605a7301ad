package dev.tickweave.sentiment;

import java.util.List;
import java.util.Locale;

/**
 * A run of whole words that names something.
 *
 * @param subject what it names, such as a ticker
 * @param exactCase whether capitals must match, as for a ticker
 */
record Mention(String subject, List<String> words, boolean exactCase, Needs needs) {
    /** What must also hold for a name that has another meaning. */
    enum Needs {
        NOTHING,
        /** In a title set in capitals, NEAR and LINK are just words. */
        MIXED_CASE,
        CRYPTO_STORY,
        /** A word that is common even in stories about crypto counts only as in "Maker price" or "Flow (FLOW)". */
        NEXT_WORD
    }

    /** Reads the notation that {@code assets.txt} describes. */
    static Mention parse(String subject, String entry) {
        boolean hasCapitals = !entry.equals(entry.toLowerCase(Locale.ROOT));
        return new Mention(subject, Passage.words(entry), hasCapitals, needsOf(entry));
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

    private static Needs needsOf(String entry) {
        if (entry.endsWith("?")) {
            return entry.endsWith("??") ? Needs.NEXT_WORD : Needs.CRYPTO_STORY;
        }
        return entry.endsWith("!") ? Needs.MIXED_CASE : Needs.NOTHING;
    }
}
