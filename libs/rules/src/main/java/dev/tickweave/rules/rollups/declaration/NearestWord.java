package dev.tickweave.rules.rollups.declaration;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;

/** Finds the word that was probably meant. */
public final class NearestWord {
    private static final int LONGEST_COMPARED = 100;

    private NearestWord() {}

    /** The end of a sentence that has just refused {@code word}. */
    public static String advice(String word, Collection<String> valid) {
        String typed =
                word.substring(0, Math.min(word.length(), LONGEST_COMPARED)).toLowerCase(Locale.ROOT);
        return valid.stream()
                .min(Comparator.comparingDouble(candidate -> unlikeness(typed, candidate)))
                .map(nearest -> ". Did you mean \"" + nearest + "\"?"
                        + (valid.size() > 1 ? " The choices are " + String.join(", ", valid) : ""))
                .orElse("; there is none");
    }

    /** The share of letters that the two do not have in the same order. Unlike edit distance, it suits abbreviations. */
    private static double unlikeness(String typed, String candidate) {
        int[] shared = new int[candidate.length() + 1];
        for (int i = 0; i < typed.length(); i++) {
            int diagonal = 0;
            for (int j = 1; j < shared.length; j++) {
                int above = shared[j];
                shared[j] = typed.charAt(i) == candidate.charAt(j - 1) ? diagonal + 1 : Math.max(above, shared[j - 1]);
                diagonal = above;
            }
        }
        return 1 - 2.0 * shared[candidate.length()] / (typed.length() + candidate.length());
    }
}
