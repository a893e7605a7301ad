package dev.tickweave.news;

import dev.tickweave.core.json.Fields;
import dev.tickweave.polling.Fetcher;
import dev.tickweave.polling.RecordSender;
import dev.tickweave.sentiment.AssetTagger;
import dev.tickweave.sentiment.HeadlineScorer;
import dev.tickweave.testkit.StubSite;
import io.vertx.core.Vertx;
import jakarta.enterprise.inject.spi.CDI;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;

/** A site to poll, a clock that stands 30 hours after its articles, and a broker that keeps what it is sent. */
public abstract class PollerFixture {
    protected static final Clock CLOCK = Clock.fixed(Instant.parse("2026-02-01T14:00:00Z"), ZoneOffset.UTC);

    protected final StubSite site = new StubSite();
    protected final NewsDesk desk = new NewsDesk(HeadlineScorer.bundled(), AssetTagger.defaults(), CLOCK);
    protected final List<byte[]> sent = new CopyOnWriteArrayList<>();
    protected final RecordSender sender = new RecordSender(record -> {
        sent.add(record.value());
        return CompletableFuture.completedFuture(null);
    });

    @AfterEach
    void stopSite() {
        site.close();
    }

    protected static Fetcher fetcher(Duration timeout) {
        return new Fetcher(CDI.current().select(Vertx.class).get(), CLOCK, timeout);
    }

    protected List<String> titles() {
        return sent.stream()
                .map(record -> Fields.of(record).optionalText("title"))
                .toList();
    }
}
