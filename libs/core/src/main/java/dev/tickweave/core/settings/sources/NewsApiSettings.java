package dev.tickweave.core.settings.sources;

import dev.tickweave.core.settings.PollSettings;
import dev.tickweave.core.settings.SettingException;
import dev.tickweave.core.settings.Settings;
import java.net.URI;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;

/**
 * What to ask NewsAPI, and how often.
 *
 * @param language a two-letter code, or empty for all
 * @param pages the most pages, of 100 articles each, that one poll reads
 */
public record NewsApiSettings(
        URI url, String key, String query, Optional<String> language, int pages, Duration interval) {
    private static final String QUERY = "TICKWEAVE_NEWSAPI_QUERY";
    private static final int LONGEST_QUERY = 500;

    /** Empty without a key. */
    public static Optional<NewsApiSettings> from(Settings settings) {
        URI url = PollSettings.endpoint(settings, "TICKWEAVE_NEWSAPI_URL", "https://newsapi.org", "/v2/everything");
        String query = settings.text(QUERY, "bitcoin");
        if (query.length() > LONGEST_QUERY) {
            throw new SettingException(
                    QUERY + " has " + query.length() + " characters; NewsAPI takes " + LONGEST_QUERY);
        }
        Optional<String> language = settings.parsed("TICKWEAVE_NEWSAPI_LANGUAGE", "two letters, such as en", code -> {
            if (!code.matches("[A-Za-z]{2}")) {
                throw new IllegalArgumentException();
            }
            return code.toLowerCase(Locale.ROOT);
        });
        int pages = settings.whole("TICKWEAVE_NEWSAPI_PAGES", 5, 1, 100);
        Duration interval = settings.duration("TICKWEAVE_NEWSAPI_INTERVAL", Duration.ofHours(1));
        return PollSettings.key(settings, "NEWS_API_KEY")
                .map(key -> new NewsApiSettings(url, key, query, language, pages, interval));
    }

    @Override
    public String toString() {
        return "NewsAPI for " + query;
    }
}
