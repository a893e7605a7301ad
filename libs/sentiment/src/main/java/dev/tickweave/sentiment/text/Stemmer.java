package dev.tickweave.sentiment.text;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Folds the inflections of an English word together: "drops", "dropped" and "dropping" are "drop". */
public final class Stemmer {
    private static final Map<String, String> EXCEPTIONS = exceptions();

    private Stemmer() {}

    public static String stem(String lowerCase) {
        if (lowerCase.endsWith("n't")) {
            return "not";
        }
        String word = lowerCase.endsWith("'s") ? lowerCase.substring(0, lowerCase.length() - 2) : lowerCase;
        String exception = EXCEPTIONS.get(word);
        return exception != null ? exception : byRule(word);
    }

    private static String byRule(String word) {
        if (word.length() <= 3) {
            return word;
        }
        if (word.length() > 4 && (word.endsWith("ies") || word.endsWith("ied"))) {
            return without(word, 3) + "y";
        }
        String stem = word.endsWith("s") && !word.endsWith("ss") && !word.endsWith("us") ? without(word, 1) : word;
        if (stem.length() > 5 && stem.endsWith("ing")) {
            stem = without(stem, 3);
        } else if (stem.length() > 4 && stem.endsWith("ed") && !stem.endsWith("eed")) {
            stem = without(stem, 2);
        } else if (stem.length() > 3 && stem.endsWith("e")) {
            stem = without(stem, 1);
        }
        int last = stem.length() - 1;
        boolean doubled = last > 2 && stem.charAt(last) == stem.charAt(last - 1) && stem.charAt(last) != 's';
        return doubled ? without(stem, 1) : stem;
    }

    private static String without(String word, int letters) {
        return word.substring(0, word.length() - letters);
    }

    private static Map<String, String> exceptions() {
        Map<String, String> stems = new HashMap<>();
        for (String line : Bundled.lines("word-forms.txt")) {
            for (String entry : Bundled.entries(line)) {
                List<String> forms = List.of(entry.split(" ", -1));
                String first = forms.get(0);
                String stem = first.startsWith("=") ? first.substring(1) : byRule(first);
                forms.forEach(form -> stems.put(form.replace("=", ""), stem));
            }
        }
        return Map.copyOf(stems);
    }
}
