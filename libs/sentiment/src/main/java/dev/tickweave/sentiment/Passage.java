package dev.tickweave.sentiment;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** An article's text as whole words, to be searched for names. */
final class Passage {
    // Scripts without spaces run straight into a Latin name, so a change of script ends a word.
    private static final Pattern WORD =
            Pattern.compile("[\\p{IsLatin}\\d]+|[\\p{L}&&[^\\p{IsLatin}]]+|\\$(?=\\p{Alpha})|[.,;:](?=\\s)");
    private static final Set<String> QUOTE_CURRENCIES = Set.of("USD", "USDT", "USDC", "EUR");
    private static final Set<String> PRICE_TALK = Set.of(
            "price", "token", "holders", "whales", "rallies", "surges", "soars", "jumps", "climbs", "gains", "rises",
            "falls", "slides", "slips", "sinks", "plunges", "tumbles", "crashes");

    private final List<String> words;

    private Passage(List<String> words) {
        this.words = words;
    }

    static Passage of(String text) {
        return new Passage(words(text));
    }

    static List<String> words(String text) {
        return WORD.matcher(text).results().map(MatchResult::group).toList();
    }

    /** This passage with every occurrence of the phrases blanked. */
    Passage without(List<Mention> phrases) {
        List<String> kept = new ArrayList<>(words);
        for (Mention phrase : phrases) {
            for (int i = 0; i < words.size(); i++) {
                if (phrase.isAt(words, i)) {
                    Collections.fill(kept.subList(i, i + phrase.words().size()), "");
                }
            }
        }
        return new Passage(kept);
    }

    boolean hasAny(List<Mention> mentions, boolean evenOrdinaryWords) {
        for (Mention mention : mentions) {
            if (evenOrdinaryWords || !mention.needsContext()) {
                for (int i = 0; i < words.size(); i++) {
                    if (mention.isAt(words, i)) {
                        return true;
                    }
                }
            }
        }
        return false;
    }

    /** Whether the ticker appears as {@code $ADA}, {@code ADAUSDT}, {@code ADA-USD} or "ADA price". */
    boolean hasTradingSymbol(String ticker) {
        for (int i = 0; i < words.size(); i++) {
            String word = words.get(i);
            String next = i + 1 < words.size() ? words.get(i + 1) : "";
            if (word.equals("$") && next.equalsIgnoreCase(ticker)) {
                return true;
            }
            if (word.equals(ticker) && PRICE_TALK.contains(next.toLowerCase(Locale.ROOT))) {
                return true;
            }
            if (word.startsWith(ticker)
                    && QUOTE_CURRENCIES.contains(word.equals(ticker) ? next : word.substring(ticker.length()))) {
                return true;
            }
        }
        return false;
    }
}
