package dev.tickweave.core.settings;

import dev.tickweave.core.json.Labels;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Set;

/** The outside services that can be recorded. */
public enum Source {
    BINANCE,
    COINBASE,
    YAHOO,
    NEWSAPI,
    RSS,
    FRED;

    public static final String SETTING = "TICKWEAVE_SOURCES";

    /** Those that the settings name. By default: the exchanges, FRED, and NewsAPI if it has a key or else RSS. */
    public static Set<Source> enabled(Settings settings) {
        Source news = settings.text("NEWS_API_KEY").isPresent() ? NEWSAPI : RSS;
        return settings.parsed(SETTING, "none, or some of binance, coinbase, yahoo, newsapi, rss, fred", Source::parse)
                .orElse(EnumSet.of(BINANCE, COINBASE, news, FRED));
    }

    private static Set<Source> parse(String list) {
        Set<Source> sources = EnumSet.noneOf(Source.class);
        if (!list.equalsIgnoreCase("none")) {
            Arrays.stream(list.split(",")).forEach(name -> sources.add(Labels.parse("source", name.strip(), values())));
        }
        return sources;
    }
}
