package dev.tickweave.news.feeds;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tickweave.core.news.Article;
import dev.tickweave.core.news.ArticleJson;
import dev.tickweave.core.settings.sources.FeedSettings;
import dev.tickweave.core.table.SourceStatus;
import dev.tickweave.core.time.Micros;
import dev.tickweave.news.Pages;
import dev.tickweave.news.PollerFixture;
import dev.tickweave.polling.Fetcher;
import dev.tickweave.polling.Outcome;
import dev.tickweave.polling.RecordSender;
import dev.tickweave.testkit.StubSite.Answer;
import io.quarkus.test.junit.QuarkusTest;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URI;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;

@QuarkusTest
class FeedPollerTest extends PollerFixture {
    @Test
    void articleIsScoredTaggedAndKnownAFewSecondsAhead() {
        site.on("/a", request -> Answer.of(301, "").with("Location", "/a/"));
        site.on("/a/", request -> Answer.of(200, Pages.rss("Bitcoin exchange hacked")));
        poller("/a").poll(sender);
        Article article = ArticleJson.read(sent.get(0));
        assertThat(article.sentiment()).isNegative();
        assertThat(article.assets()).containsExactly("BTC");
        assertThat(Micros.toIso(article.knownMicros())).isEqualTo("2026-02-01T14:00:05Z");
        assertThat(site.requests())
                .allSatisfy(request -> assertThat(request.headers()).containsKey("user-agent"));
    }

    @Test
    void unchangedFeedIsNotSentAgainUnlessKafkaRefusedIt() {
        site.on(
                "/a",
                request -> "\"v1\"".equals(request.headers().get("if-none-match"))
                        ? Answer.of(304, "")
                        : Answer.of(200, Pages.rss("One")).with("ETag", "\"v1\""));
        FeedPoller poller = poller("/a");
        RecordSender down = new RecordSender(record -> CompletableFuture.failedFuture(new IOException("down")));
        assertThat(poller.poll(down).state()).isEqualTo(SourceStatus.State.DOWN);
        assertThat(poller.poll(sender).records()).isEqualTo(1);
        assertThat(poller.poll(sender)).isEqualTo(new Outcome(true, 0, null, List.of(), null));
    }

    @Test
    void failingFeedsAreNamedWithoutTheirTokensAndStopNoOther() {
        site.on("/secret", request -> Answer.of(403, ""));
        site.on("/page", request -> Answer.of(200, "<!DOCTYPE html><html></html>"));
        site.on("/loop", request -> Answer.of(302, "").with("Location", "/loop"));
        site.on("/good", request -> Answer.of(200, Pages.rss("One")));
        Outcome outcome =
                poller("/secret?token=secret", "/page", "/loop", "/good").poll(sender);
        assertThat(outcome.state()).isEqualTo(SourceStatus.State.DEGRADED);
        assertThat(outcome.detail())
                .contains("feed 1 (127.0.0.1): HTTP 403", "web page", "5 redirects")
                .doesNotContain("secret");
        assertThat(titles()).containsExactly("One");
    }

    @Test
    void addressGoesOutAsItWasWrittenWithItsLogin() {
        site.on("/a b/{c}", request -> Answer.of(200, Pages.rss("One")));
        URI url = URI.create(site.url("/a%20b/%7Bc%7D?q=x%2By%26z&t=%2541").replace("://", "://me:p%40ss@"));

        new FeedPoller(new FeedSettings(List.of(url), Duration.ofMinutes(1)), fetcher(Duration.ofSeconds(30)), desk)
                .poll(sender);

        assertThat(site.requests()).singleElement().satisfies(request -> {
            assertThat(request.query()).isEqualTo(Map.of("q", "x+y&z", "t", "%41"));
            assertThat(request.headers())
                    .containsEntry("authorization", "Basic bWU6cEBzcw==")
                    .doesNotContainKey("if-none-match");
            assertThat(request.headers().get("accept")).startsWith("application/rss+xml");
        });
        assertThat(titles()).containsExactly("One");
    }

    @Test
    void replyThatNeverEndsIsGivenUp() {
        site.hang("/a");
        FeedSettings settings = new FeedSettings(List.of(URI.create(site.url("/a"))), Duration.ofMinutes(1));
        Outcome outcome = new FeedPoller(settings, fetcher(Duration.ofMillis(300)), desk).poll(sender);
        assertThat(outcome.state()).isEqualTo(SourceStatus.State.DOWN);
        assertThat(outcome.detail()).contains("reply from 127.0.0.1");
    }

    @Test
    void sizeLimitCountsUnpackedBytes() throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (GZIPOutputStream gzip = new GZIPOutputStream(packed)) {
            gzip.write(new byte[Fetcher.MAX_BYTES + 1]);
        }
        site.on("/a", request -> new Answer(200, packed::toByteArray, Map.of("Content-Encoding", "gzip")));
        assertThat(poller("/a").poll(sender).detail()).endsWith("past the limit of 16 MB");
    }

    @Test
    void unusableEntryIsSentOnceToBecomeADeadLetter() {
        site.on("/a", request -> Answer.of(200, Pages.rss("One").replace("Sat, 31 Jan 2026", "soon")));
        FeedPoller poller = poller("/a");
        poller.poll(sender);
        poller.poll(sender);
        assertThat(sent).hasSize(1);
        assertThatThrownBy(() -> ArticleJson.read(sent.get(0))).hasMessageContaining("is not a time");
    }

    @Test
    void feedWithNoUsableEntryIsNotUpAtAnyPoll() {
        String feed = Pages.rss("One").replace("Sat, 31 Jan 2026", "soon");
        site.on(
                "/a",
                request -> request.headers().containsKey("if-none-match")
                        ? Answer.of(304, "")
                        : Answer.of(200, feed).with("ETag", "\"v1\""));
        FeedPoller poller = poller("/a");

        assertThat(List.of(poller.poll(sender), poller.poll(sender))).allSatisfy(outcome -> {
            assertThat(outcome.state()).isEqualTo(SourceStatus.State.DOWN);
            assertThat(outcome.detail()).contains("none of its entries is usable", "is not a time");
        });
    }

    @Test
    void entryDatedAheadIsPublishedWhenSeen() {
        site.on("/a", request -> Answer.of(200, Pages.rss("One").replace("2026", "2099")));

        poller("/a").poll(sender);

        assertThat(ArticleJson.read(sent.get(0)).publishedMicros()).isEqualTo(Micros.now(CLOCK));
    }

    @Test
    void jsonFeedsRelativeLinkIsResolvedWithoutTheFeedsToken() {
        site.on("/feeds/a", request -> Answer.of(200, """
                {"version": "https://jsonfeed.org/version/1.1", "items": [{"id": "1", "url": "#7", "title": "One"}]}"""));

        poller("/feeds/a?token=secret").poll(sender);

        assertThat(ArticleJson.read(sent.get(0)).url()).isEqualTo(site.url("/feeds/a#7"));
    }

    @Test
    void charsetComesFromTheDeclarationOrTheHeader() {
        byte[] cyrillic = Pages.rss("Биткоин").getBytes(Charset.forName("windows-1251"));
        site.on(
                "/a",
                request -> new Answer(200, () -> cyrillic, Map.of("Content-Type", "text/xml; charset=windows-1251")));
        byte[] wide =
                ("<?xml version=\"1.0\" encoding=\"UTF-16\"?>" + Pages.rss("Ether")).getBytes(StandardCharsets.UTF_16);
        site.on("/b", request -> new Answer(200, () -> wide, Map.of()));
        poller("/a", "/b").poll(sender);
        assertThat(titles()).containsExactlyInAnyOrder("Биткоин", "Ether");
    }

    private FeedPoller poller(String... paths) {
        List<URI> urls = Stream.of(paths).map(site::url).map(URI::create).toList();
        return new FeedPoller(new FeedSettings(urls, Duration.ofMinutes(1)), fetcher(Duration.ofSeconds(30)), desk);
    }
}
