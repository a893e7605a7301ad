package dev.tickweave.core.settings;

import dev.tickweave.core.json.Labels;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The kinds of outside service that can be recorded. The venues are named one by one, and their registry checks them. */
public enum Source {
    VENUES,
    NEWSAPI,
    RSS,
    FRED;

    public static final String SETTING = "TICKWEAVE_SOURCES";

    /** Those that the settings name. By default: two exchanges, FRED, and NewsAPI if it has a key or else RSS. */
    public static Set<Source> enabled(Settings settings) {
        return names(settings).map(Source::of).collect(Collectors.toUnmodifiableSet());
    }

    /** The names in the setting that are meant as venues. */
    public static List<String> venues(Settings settings) {
        return names(settings).filter(name -> of(name) == VENUES).distinct().toList();
    }

    private static Stream<String> names(Settings settings) {
        String news = settings.text("NEWS_API_KEY").isPresent() ? "newsapi" : "rss";
        String list = settings.text(SETTING, "binance,coinbase,fred," + news).toLowerCase(Locale.ROOT);
        return list.equals("none")
                ? Stream.empty()
                : Arrays.stream(list.split(",")).map(String::strip);
    }

    private static Source of(String name) {
        return Stream.of(NEWSAPI, RSS, FRED)
                .filter(source -> Labels.of(source).equals(name))
                .findFirst()
                .orElse(VENUES);
    }
}
