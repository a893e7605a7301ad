package dev.tickweave.sentiment.text;

import java.lang.Character.UnicodeScript;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Tells English from other languages by weighing the words for and against. Names and tickers count
 * for neither side, so a headline made of little else passes.
 */
public final class English {
    /** A capitalised word may be a name, or a loan inside a foreign sentence. */
    private static final double CAPITALISED = 0.7;

    private static final double WEAK_SIGN = 0.45;
    private static final int LONGEST_USUAL_NAME = 7;
    private static final Set<String> GRAMMAR =
            Set.of("the", "and", "with", "from", "that", "this", "its", "are", "how", "why", "what", "says");

    private final Set<String> stems;
    private final Set<String> trigrams;
    private final Set<String> foreign = words("foreign-words.txt");
    private final Set<String> international = words("international-words.txt");

    /** Takes the stems of ordinary English words, names left out. */
    public English(Collection<String> stems) {
        this.stems = Set.copyOf(stems);
        this.trigrams = stems.stream().flatMap(English::trigrams).collect(Collectors.toUnmodifiableSet());
    }

    public boolean recognises(List<Word> words) {
        long letters = 0;
        long otherScript = 0;
        double pro = 0;
        double contra = 0;
        for (Word word : words) {
            if (word.isAlphabetic()) {
                letters += word.text().length();
                otherScript +=
                        word.text().codePoints().filter(English::isOtherScript).count();
                double evidence = evidence(word);
                pro += Math.max(0, evidence);
                contra += Math.max(0, -evidence);
            }
        }
        return otherScript * 6 < letters && (contra < 1 || contra <= pro);
    }

    /** Above zero for an English word and below for a foreign one; an ordinary word counts 1. */
    private double evidence(Word word) {
        String lower = word.text().toLowerCase(Locale.ROOT);
        if (international.contains(lower)) {
            return 0;
        }
        boolean tickerOrBrand = word.text().chars().skip(1).anyMatch(Character::isUpperCase);
        if (foreign.contains(lower)) {
            return tickerOrBrand && lower.length() <= 3 ? 0 : word.startsInLowerCase() ? -1 : -CAPITALISED;
        }
        if (GRAMMAR.contains(lower)) {
            return 2 * (word.startsInLowerCase() ? 1 : CAPITALISED);
        }
        if (stems.contains(word.stem())) {
            return word.startsInLowerCase() ? 1 : CAPITALISED;
        }
        if (tickerOrBrand) {
            return 0;
        }
        boolean oddlySpelt = !trigrams(word.stem()).allMatch(trigrams::contains);
        if (word.startsInLowerCase()) {
            return oddlySpelt ? -1 : -WEAK_SIGN;
        }
        return oddlySpelt && lower.length() > LONGEST_USUAL_NAME ? -WEAK_SIGN : 0;
    }

    private static Stream<String> trigrams(String stem) {
        return IntStream.rangeClosed(0, stem.length() - 3).mapToObj(i -> stem.substring(i, i + 3));
    }

    private static boolean isOtherScript(int letter) {
        return letter > 127 && Character.isLetter(letter) && UnicodeScript.of(letter) != UnicodeScript.LATIN;
    }

    private static Set<String> words(String file) {
        return Bundled.lines(file).stream()
                .flatMap(line -> Bundled.entries(line).stream())
                .collect(Collectors.toUnmodifiableSet());
    }
}
