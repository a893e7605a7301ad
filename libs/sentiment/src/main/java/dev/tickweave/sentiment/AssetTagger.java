package dev.tickweave.sentiment;

import dev.tickweave.core.settings.SettingException;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.sentiment.text.Bundled;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** Names the assets that an article is about. Immutable, so any thread may call it. */
public final class AssetTagger {
    /** The only tag of a story that bears on every asset. */
    public static final String MARKET_WIDE = "*";

    private static final int MAX_CHARACTERS = 2_000;
    private static final Pattern TICKER = Pattern.compile("[A-Za-z0-9]{1,20}");

    private final Map<String, List<Mention>> assets;
    private final List<Mention> market = mentions("market-words.txt");
    private final List<Mention> context = mentions("crypto-words.txt");
    private final List<Mention> decoys = mentions("decoys.txt");

    private AssetTagger(Map<String, List<Mention>> assets) {
        this.assets = assets;
    }

    /** As {@link #withSetting}, but a malformed entry is a {@link SettingException}. */
    public static AssetTagger from(Settings settings) {
        try {
            return withSetting(settings.text("TICKWEAVE_ASSETS", ""));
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
        Map<String, List<Mention>> assets = new TreeMap<>();
        for (String line : Bundled.lines("assets.txt")) {
            String[] sides = line.split("=", 2);
            assets.put(sides[0].strip(), parse(sides[1]));
        }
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
        assets.putAll(configured);
        return new AssetTagger(assets);
    }

    /**
     * The tickers of the coins named, sorted; {@link #MARKET_WIDE} alone for a story on the whole market
     * that names no coin; or nothing. The first 2,000 characters of each text are read.
     */
    public List<String> tag(String title, String description) {
        Passage passage = Passage.of(head(title) + " . " + head(description)).without(decoys);
        boolean aboutCrypto = passage.hasAny(context, false)
                || assets.values().stream().anyMatch(mentions -> passage.hasAny(mentions, false));
        // In a title set in capitals, NEAR and LINK are just words.
        boolean evenOrdinaryWords = aboutCrypto && head(title).codePoints().anyMatch(Character::isLowerCase);
        List<String> tickers = new ArrayList<>();
        assets.forEach((ticker, mentions) -> {
            if (passage.hasTradingSymbol(ticker)
                    || mentions.stream().anyMatch(name -> standsAlone(name, passage, evenOrdinaryWords))) {
                tickers.add(ticker);
            }
        });
        if (tickers.isEmpty() && (aboutCrypto || passage.hasAny(market, false))) {
            return List.of(MARKET_WIDE);
        }
        return List.copyOf(tickers);
    }

    /** Whether the name occurs outside any longer one: "Bitcoin Cash" does not name Bitcoin. */
    private boolean standsAlone(Mention name, Passage passage, boolean evenOrdinaryWords) {
        if (!passage.hasAny(List.of(name), evenOrdinaryWords)) {
            return false;
        }
        List<Mention> longer = assets.values().stream()
                .flatMap(List::stream)
                .filter(other -> other.words().size() > name.words().size())
                .toList();
        return passage.without(longer).hasAny(List.of(name), evenOrdinaryWords);
    }

    private static List<Mention> configuredMentions(String entry, String ticker, String names) {
        List<Mention> mentions = new ArrayList<>(List.of(Mention.exactly(ticker)));
        for (String name : names.split("\\|", -1)) {
            if (name.codePoints().noneMatch(Character::isLetterOrDigit)) {
                throw malformed(entry, "has a name with no letter or digit");
            }
            mentions.add(Mention.inAnyCase(name));
        }
        return mentions;
    }

    private static IllegalArgumentException malformed(String entry, String problem) {
        return new IllegalArgumentException("TICKWEAVE_ASSETS: \"" + entry + "\" " + problem);
    }

    private static List<Mention> mentions(String file) {
        return parse(String.join(",", Bundled.lines(file)));
    }

    private static List<Mention> parse(String line) {
        return Bundled.entries(line).stream().map(Mention::parse).toList();
    }

    private static String head(String text) {
        return text.substring(0, Math.min(text.length(), MAX_CHARACTERS));
    }
}
