package dev.tickweave.sentiment;

import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.settings.SettingException;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.sentiment.Mention.Needs;
import dev.tickweave.sentiment.Vocabulary.Occurrence;
import dev.tickweave.sentiment.text.Bundled;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Names the assets that an article is about. Immutable, so any thread may call it. */
public final class AssetTagger {
    /** The only tag of a story that bears on every asset. */
    public static final String MARKET_WIDE = "*";

    private static final int MOST_TAGS = 100;
    private static final Pattern TICKER = Pattern.compile("[A-Za-z0-9]{1,20}");
    private static final Pattern SYMBOLS = Pattern.compile("TICKWEAVE_\\w+_SYMBOLS");

    private final Set<String> tickers;
    private final Vocabulary names;
    private final Vocabulary topics = new Vocabulary(Vocabulary.bundled("topics.txt"));
    private final Vocabulary decoys = new Vocabulary(Vocabulary.bundled("decoys.txt"));

    private AssetTagger(String spec, Set<String> recorded) {
        Map<String, List<Mention>> assets = new TreeMap<>(
                Vocabulary.bundled("assets.txt").stream().collect(Collectors.groupingBy(Mention::subject)));
        // A short ticker is some other abbreviation too.
        recorded.forEach(ticker ->
                assets.putIfAbsent(ticker, List.of(Mention.parse(ticker, ticker + (ticker.length() > 3 ? "!" : "?")))));
        assets.putAll(configured(spec));
        tickers = Set.copyOf(assets.keySet());
        names = new Vocabulary(assets.values().stream().flatMap(List::stream).toList());
    }

    /**
     * As {@link #withSetting}, and with the asset of every instrument that the settings record. A malformed entry is a
     * {@link SettingException}.
     */
    public static AssetTagger from(Settings settings) {
        Set<String> recorded = settings.asMap().keySet().stream()
                .filter(SYMBOLS.asMatchPredicate())
                .flatMap(name -> settings.list(name, "").stream())
                .flatMap(AssetTagger::assetOf)
                .collect(Collectors.toSet());
        try {
            return new AssetTagger(settings.text("TICKWEAVE_ASSETS", ""), recorded);
        } catch (IllegalArgumentException e) {
            throw new SettingException(String.valueOf(e.getMessage()));
        }
    }

    public static AssetTagger defaults() {
        return withSetting("");
    }

    /**
     * The defaults, with the entries of {@code TICKWEAVE_ASSETS} added, or put in place of those with
     * the same ticker: {@code PEPE=pepe coin|pepecoin,BTC=bitcoin|xbt}.
     *
     * @throws IllegalArgumentException if an entry is malformed
     */
    public static AssetTagger withSetting(String spec) {
        return new AssetTagger(spec, Set.of());
    }

    /**
     * The tickers of the coins named, sorted; {@link #MARKET_WIDE} alone for a story on the whole market
     * that names no coin; or nothing. The first 2,000 characters of each text are read.
     */
    public List<String> tag(String title, String description) {
        Passage passage = new Passage(title, description, decoys);
        List<Occurrence> found = passage.find(names);
        List<Occurrence> standing = found.stream()
                .filter(name -> found.stream().noneMatch(name::isInside))
                .toList();
        StoryTopics about = StoryTopics.of(passage, topics);
        Set<String> named = new TreeSet<>(passage.tradingSymbols(tickers::contains));
        standing.stream()
                .filter(name -> isSure(name, passage))
                .forEach(name -> named.add(name.mention().subject()));
        Set<String> doubtful = standing.stream()
                .map(Occurrence::mention)
                .filter(name -> name.needs() == Needs.CRYPTO_STORY && passage.isMixedCase())
                .map(Mention::subject)
                .collect(Collectors.toSet());
        if (about.mayBeCrypto() || !named.isEmpty() || doubtful.size() > 1) {
            named.addAll(doubtful);
        }
        if (named.isEmpty() && about.wholeMarket()) {
            return List.of(MARKET_WIDE);
        }
        return named.stream().limit(MOST_TAGS).toList();
    }

    private static boolean isSure(Occurrence name, Passage passage) {
        return switch (name.mention().needs()) {
            case NOTHING -> true;
            case MIXED_CASE -> passage.isMixedCase();
            case CRYPTO_STORY, NEXT_WORD -> passage.isCalledACoin(name);
        };
    }

    /** Nothing for a malformed symbol, which the venue's own settings refuse by name. */
    private static Stream<String> assetOf(String symbol) {
        return symbol.matches("[\\w./:-]{1,64}")
                ? Stream.of(new Instrument(Instrument.DEFAULT_VENUE, symbol).asset())
                        .filter(TICKER.asMatchPredicate())
                : Stream.empty();
    }

    private static Map<String, List<Mention>> configured(String spec) {
        Map<String, List<Mention>> configured = new TreeMap<>();
        for (String entry : Bundled.entries(spec)) {
            String[] sides = entry.split("=", -1);
            if (sides.length != 2 || !TICKER.matcher(sides[0].strip()).matches()) {
                throw malformed(entry, "is not of the form TICKER=name|other name");
            }
            String ticker = sides[0].strip().toUpperCase(Locale.ROOT);
            if (configured.put(ticker, configuredMentions(entry, ticker, sides[1])) != null) {
                throw malformed(entry, "repeats " + ticker + "; join its names with |");
            }
        }
        return configured;
    }

    private static List<Mention> configuredMentions(String entry, String ticker, String names) {
        List<Mention> mentions = new ArrayList<>(List.of(new Mention(ticker, List.of(ticker), true, Needs.NOTHING)));
        for (String name : names.split("\\|", -1)) {
            List<String> words = Passage.words(name);
            if (words.isEmpty() || name.codePoints().noneMatch(Character::isLetterOrDigit)) {
                throw malformed(entry, "has a name with no letter or digit");
            }
            mentions.add(new Mention(ticker, words, false, Needs.NOTHING));
        }
        return mentions;
    }

    private static IllegalArgumentException malformed(String entry, String problem) {
        return new IllegalArgumentException("TICKWEAVE_ASSETS: \"" + entry + "\" " + problem);
    }
}
