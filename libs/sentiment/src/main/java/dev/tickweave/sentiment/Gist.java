package dev.tickweave.sentiment;

import dev.tickweave.sentiment.text.Bundled;
import dev.tickweave.sentiment.text.Stemmer;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * What a headline reports, for telling whether another reports the same event. Words have fixed weights, because
 * weights learnt from recent articles would make light of exactly the words that five outlets have just used.
 */
public final class Gist {
    /** The least {@link #likeness} of two reports of one event. */
    public static final double SAME_EVENT = 0.35;

    private static final int TELLING = 3;
    private static final int COMMON = 1;
    private static final int LEAST_SHARED = 2 * TELLING + COMMON;
    /** Enough to keep words apart, and few enough to join "approves" and "approval". */
    private static final int LETTERS = 5;

    private static final int MAX_CHARACTERS = 300;
    private static final double CLEAR_TONE = 0.3;
    private static final Pattern WORD = Pattern.compile("\\p{IsHan}|[\\p{L}&&[^\\p{IsHan}]]+|\\d++(?:[.,]\\d++){0,4}");

    /** Reads headlines. Immutable, so any thread may call it. */
    public static final class Reader {
        private final Map<String, Integer> lightWords = new HashMap<>();
        // Not the user's own coins: a setting must not change which articles belong together.
        private final AssetTagger tagger = AssetTagger.defaults();
        private final HeadlineScorer scorer = HeadlineScorer.bundled();

        public Reader() {
            for (String line : Bundled.lines("gist-words.txt")) {
                String[] sides = line.split(" = ", 2);
                Bundled.entries(sides[1]).forEach(word -> lightWords.put(word, sides[0].equals("common") ? COMMON : 0));
            }
        }

        public Gist read(String headline) {
            String text = headline.substring(0, Math.min(headline.length(), MAX_CHARACTERS));
            Map<String, Integer> weights = new HashMap<>();
            WORD.matcher(text.toLowerCase(Locale.ROOT))
                    .results()
                    .map(MatchResult::group)
                    .forEach(word -> weights.merge(root(word), lightWords.getOrDefault(word, TELLING), Math::max));
            weights.values().removeIf(weight -> weight == 0);
            List<String> coins = tagger.tag(text, "").stream()
                    .filter(tag -> !tag.equals(AssetTagger.MARKET_WIDE))
                    .toList();
            return new Gist(weights, coins, scorer.score(text).orElse(0));
        }

        private static String root(String word) {
            if (Character.isDigit(word.charAt(0))) {
                return word.replace(",", "");
            }
            String stem = Stemmer.stem(word);
            return stem.substring(0, Math.min(stem.length(), LETTERS));
        }
    }

    private final Map<String, Integer> weights;
    private final int total;
    private final List<String> coins;
    private final double tone;

    private Gist(Map<String, Integer> weights, List<String> coins, double tone) {
        this.weights = weights;
        this.total = weights.values().stream().mapToInt(Integer::intValue).sum();
        this.coins = coins;
        this.tone = tone;
    }

    /** The share of their words' weight that two headlines have in common. It is 0 for other coins or opposite news. */
    public double likeness(Gist other) {
        boolean otherCoins = !coins.isEmpty() && !other.coins.isEmpty() && Collections.disjoint(coins, other.coins);
        boolean opposite = tone * other.tone < 0 && Math.min(Math.abs(tone), Math.abs(other.tone)) > CLEAR_TONE;
        if (otherCoins || opposite || total == 0) {
            return 0;
        }
        int shared = 0;
        for (Map.Entry<String, Integer> word : weights.entrySet()) {
            shared += Math.min(word.getValue(), other.weights.getOrDefault(word.getKey(), 0));
        }
        return shared >= LEAST_SHARED || weights.equals(other.weights) ? 2.0 * shared / (total + other.total) : 0;
    }
}
