package dev.tickweave.sentiment;

import dev.tickweave.sentiment.Vocabulary.Occurrence;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An article's title and description as whole words, to be searched for names. */
final class Passage {
    private static final int MAX_CHARACTERS = 2_000;
    // Scripts without spaces run straight into a Latin name, so a change of script ends a word.
    private static final Pattern WORD =
            Pattern.compile("[\\p{IsLatin}\\d]+|[\\p{L}&&[^\\p{IsLatin}]]+|\\$(?=\\p{Alpha})|[.,;:](?=\\s)");
    private static final Pattern PAIR = Pattern.compile("([A-Z0-9]+?)(USD[TC]?|EUR)");
    private static final Set<String> QUOTE_CURRENCIES = Set.of("USD", "USDT", "USDC", "EUR");
    private static final Set<String> PRICE_TALK = Set.of(
            "price", "token", "holders", "whales", "rallies", "surges", "soars", "jumps", "climbs", "gains", "rises",
            "falls", "slides", "slips", "sinks", "plunges", "tumbles", "crashes");
    private static final Set<String> COIN_NOUNS = Set.of(
            "price",
            "token",
            "coin",
            "protocol",
            "network",
            "labs",
            "foundation",
            "dao",
            "blockchain",
            "ecosystem",
            "mainnet",
            "airdrop",
            "tvl");

    private final List<String> words;
    private final int titleWords;
    private final boolean mixedCase;

    /** Leaves out each of the {@code decoys}. */
    Passage(String title, String description, Vocabulary decoys) {
        words = new ArrayList<>(words(head(title)));
        titleWords = words.size();
        words.add(".");
        words.addAll(words(head(description)));
        mixedCase = head(title).codePoints().anyMatch(Character::isLowerCase);
        decoys.findIn(words).forEach(decoy -> Collections.fill(words.subList(decoy.start(), decoy.end()), ""));
    }

    static List<String> words(String text) {
        return WORD.matcher(text).results().map(MatchResult::group).toList();
    }

    List<Occurrence> find(Vocabulary vocabulary) {
        return vocabulary.findIn(words);
    }

    boolean isInTitle(Occurrence found) {
        return found.start() < titleWords;
    }

    boolean isMixedCase() {
        return mixedCase;
    }

    /** Whether its ticker follows it, or a word that makes it a coin's name. */
    boolean isCalledACoin(Occurrence name) {
        String next = word(name.end());
        return mixedCase
                && (next.equals(name.mention().subject()) || COIN_NOUNS.contains(next.toLowerCase(Locale.ROOT)));
    }

    /** The tickers written as {@code $ADA}, {@code ADAUSDT}, {@code ADA-USD} or "ADA price". */
    Set<String> tradingSymbols(Predicate<String> isKnown) {
        Set<String> tickers = new HashSet<>();
        for (int i = 0; i < words.size(); i++) {
            String word = words.get(i);
            String next = word(i + 1);
            Matcher pair = PAIR.matcher(word);
            if (word.equals("$") && isKnown.test(next.toUpperCase(Locale.ROOT))) {
                tickers.add(next.toUpperCase(Locale.ROOT));
            } else if (isKnown.test(word)) {
                if (QUOTE_CURRENCIES.contains(next) || PRICE_TALK.contains(next.toLowerCase(Locale.ROOT))) {
                    tickers.add(word);
                }
            } else if (pair.matches() && (isKnown.test(pair.group(1)) || isUnmistakable(pair))) {
                tickers.add(pair.group(1));
            }
        }
        return tickers;
    }

    /** Only coins are priced in USDT, so such a pair names one even if no list has it. */
    private static boolean isUnmistakable(Matcher pair) {
        return pair.group(2).equals("USDT") && pair.group(1).matches("[A-Z][A-Z0-9]{2,11}");
    }

    private String word(int index) {
        return index < words.size() ? words.get(index) : "";
    }

    private static String head(String text) {
        return text.substring(0, Math.min(text.length(), MAX_CHARACTERS));
    }
}
