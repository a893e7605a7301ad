package dev.tickweave.news;

import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.settings.sources.NewsSettings;
import dev.tickweave.news.feeds.FeedPoller;
import dev.tickweave.news.newsapi.NewsApiPoller;
import dev.tickweave.sentiment.AssetTagger;
import dev.tickweave.sentiment.HeadlineScorer;
import dev.tickweave.stage.polling.Fetcher;
import dev.tickweave.stage.polling.Poller;
import dev.tickweave.stage.polling.Polling;
import dev.tickweave.stage.polling.RecordSender;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.Startup;
import io.quarkus.scheduler.Scheduled;
import io.vertx.core.Vertx;
import io.vertx.ext.web.Router;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Provider;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Readiness;
import org.eclipse.microprofile.reactive.messaging.Channel;
import org.eclipse.microprofile.reactive.messaging.Emitter;
import org.eclipse.microprofile.reactive.messaging.OnOverflow;

/** Wires the news pollers to the schedule, the route, the channel and the health check. */
@Startup
@Singleton
@Readiness
final class NewsIngest implements HealthCheck {
    private final Polling polling;

    NewsIngest(
            Settings settings,
            Vertx vertx,
            Clock clock,
            MeterRegistry metrics,
            @Channel("polled") @OnOverflow(value = OnOverflow.Strategy.BUFFER, bufferSize = 10_000)
                    Emitter<ProducerRecord<byte[], byte[]>> channel) {
        NewsSettings news = NewsSettings.from(settings);
        Fetcher fetcher = new Fetcher(vertx, clock, news.polls().timeout());
        NewsDesk desk = new NewsDesk(HeadlineScorer.bundled(), AssetTagger.from(settings), clock);
        List<Poller> pollers = new ArrayList<>();
        news.newsApi().ifPresent(api -> pollers.add(new NewsApiPoller(api, fetcher, desk, clock, metrics)));
        news.feeds().ifPresent(feeds -> pollers.add(new FeedPoller(feeds, fetcher, desk)));
        polling = new Polling(pollers, news.polls().scheduled(), new RecordSender(channel::send), metrics, clock);
    }

    @Scheduled(every = "1s", skipExecutionIf = Scheduled.ApplicationNotRunning.class)
    void tick() {
        polling.tick();
    }

    /** Routes are laid out before the channel exists, so this must not create the bean. */
    static void route(@Observes Router router, @Readiness Provider<NewsIngest> self) {
        router.post("/poll").handler(request -> self.get().polling.handle(request));
    }

    void stop(@Observes ShutdownEvent event) {
        polling.stop();
    }

    @Override
    public HealthCheckResponse call() {
        return polling.health();
    }
}
