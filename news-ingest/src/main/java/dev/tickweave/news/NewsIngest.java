package dev.tickweave.news;

import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.settings.sources.NewsSettings;
import dev.tickweave.news.feeds.FeedPoller;
import dev.tickweave.news.newsapi.NewsApiPoller;
import dev.tickweave.polling.Fetcher;
import dev.tickweave.polling.Poller;
import dev.tickweave.sentiment.AssetTagger;
import dev.tickweave.sentiment.HeadlineScorer;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;

/** Tells the polling library what this service polls. */
@Singleton
final class NewsIngest {
    @Produces
    List<Poller> pollers(Settings settings, Fetcher fetcher, Clock clock, MeterRegistry metrics) {
        NewsSettings news = NewsSettings.from(settings);
        NewsDesk desk = new NewsDesk(HeadlineScorer.bundled(), AssetTagger.from(settings), clock);
        List<Poller> pollers = new ArrayList<>();
        news.newsApi().ifPresent(api -> pollers.add(new NewsApiPoller(api, fetcher, desk, clock, metrics)));
        news.feeds().ifPresent(feeds -> pollers.add(new FeedPoller(feeds, fetcher, desk)));
        return pollers;
    }
}
