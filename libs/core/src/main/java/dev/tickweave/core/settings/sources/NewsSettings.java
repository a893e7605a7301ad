package dev.tickweave.core.settings.sources;

import dev.tickweave.core.settings.PollSettings;
import dev.tickweave.core.settings.SettingException;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.settings.Source;
import java.util.Optional;
import java.util.Set;

/** The variables of news-ingest. A source that is switched off has its variables checked, and is then empty. */
public record NewsSettings(Optional<NewsApiSettings> newsApi, Optional<FeedSettings> feeds, PollSettings polls) {
    public static NewsSettings from(Settings settings) {
        Set<Source> sources = Source.enabled(settings);
        Optional<NewsApiSettings> newsApi = NewsApiSettings.from(settings);
        if (newsApi.isEmpty() && sources.contains(Source.NEWSAPI)) {
            throw new SettingException("The source newsapi needs NEWS_API_KEY; set it, or use rss, which needs no key");
        }
        return new NewsSettings(
                newsApi.filter(api -> sources.contains(Source.NEWSAPI)),
                Optional.of(FeedSettings.from(settings)).filter(feeds -> sources.contains(Source.RSS)),
                PollSettings.from(settings));
    }
}
