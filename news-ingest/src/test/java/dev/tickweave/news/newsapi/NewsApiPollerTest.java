package dev.tickweave.news.newsapi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tickweave.core.settings.SettingException;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.settings.sources.NewsApiSettings;
import dev.tickweave.core.settings.sources.NewsSettings;
import dev.tickweave.core.table.SourceStatus;
import dev.tickweave.news.Pages;
import dev.tickweave.news.PollerFixture;
import dev.tickweave.polling.Outcome;
import dev.tickweave.polling.PollFailure;
import dev.tickweave.testkit.StubSite;
import dev.tickweave.testkit.StubSite.Answer;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.quarkus.test.junit.QuarkusTest;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@QuarkusTest
class NewsApiPollerTest extends PollerFixture {
    private static final String PATH = "/v2/everything";
    private static final String KEY = "k3y-of-the-test";

    private final MeterRegistry metrics = new SimpleMeterRegistry();
    private final NewsApiPoller poller = new NewsApiPoller(
            NewsApiSettings.from(new Settings(Map.of(
                            "NEWS_API_KEY",
                            KEY,
                            "TICKWEAVE_NEWSAPI_URL",
                            site.url(""),
                            "TICKWEAVE_NEWSAPI_QUERY",
                            "+bitcoin & \"ETF\"")))
                    .orElseThrow(),
            fetcher(Duration.ofSeconds(30)),
            desk,
            CLOCK,
            metrics);

    @Test
    void readsEveryPageThenOnlyUntilItHasCaughtUp() {
        site.on(
                PATH,
                request -> Answer.of(
                        200,
                        request.query().get("page").equals("1")
                                ? Pages.newsApi(4, "A", "[Removed]", "B")
                                : Pages.newsApi(4, "C")));
        Outcome outcome = poller.poll(sender);
        assertThat(titles()).containsExactly("A", "B", "C");
        assertThat(metrics.counter("tickweave.news.withdrawn").count()).isEqualTo(1);
        assertThat(outcome.detail()).contains("free plan");

        poller.poll(sender);
        assertThat(site.requests())
                .extracting(request -> request.query().get("page"))
                .containsExactly("1", "2", "1");
    }

    @Test
    void keyTravelsInAHeaderAndNoStartHidesLateArticles() {
        site.on(PATH, request -> Answer.of(200, Pages.newsApi(0)));
        poller.poll(sender);
        assertThat(site.requests()).singleElement().satisfies(request -> {
            assertThat(request.headers()).containsEntry("x-api-key", KEY).containsKey("user-agent");
            assertThat(request.query())
                    .isEqualTo(
                            Map.of("q", "+bitcoin & \"ETF\"", "sortBy", "publishedAt", "pageSize", "100", "page", "1"));
        });
    }

    @Test
    void endOfTheFreePlansResultsIsNoFailureAndIsNotAskedForAgain() {
        site.on(
                PATH,
                request -> request.query().get("page").equals("1")
                        ? Answer.of(
                                200,
                                Pages.newsApi(900, "Story " + site.requests().size()))
                        : Answer.of(426, Pages.newsApiError("maximumResultsReached", "Upgrade")));
        assertThat(poller.poll(sender).state()).isEqualTo(SourceStatus.State.UP);
        poller.poll(sender);
        assertThat(site.requests())
                .extracting(request -> request.query().get("page"))
                .containsExactly("1", "2", "1");
    }

    @ParameterizedTest
    @CsvSource({
        "401, apiKeyInvalid, LASTING, NEWS_API_KEY",
        "401, apiKeyDisabled, LASTING, NEWS_API_KEY",
        "401, apiKeyExhausted, RATE_LIMITED, quota",
        "429, rateLimited, RATE_LIMITED, quota",
        "426, parameterInvalid, LASTING, settings",
        "400, userAgentMissing, LASTING, HTTP 400",
        "500, unexpectedError, PASSING, HTTP 500"
    })
    void eachErrorIsExplainedWithoutTheKey(int status, String code, PollFailure.Kind kind, String advice) {
        site.on(PATH, request -> Answer.of(status, Pages.newsApiError(code, "About " + KEY)));
        assertThat(poller.poll(sender).failures()).singleElement().satisfies(failure -> {
            assertThat(failure.kind()).isEqualTo(kind);
            assertThat(failure.reason()).contains(code, advice).doesNotContain(KEY);
        });
    }

    @Test
    void retryAfterIsObeyedEvenByAPollOnRequest() {
        site.on(
                PATH,
                request -> Answer.of(429, Pages.newsApiError("rateLimited", "")).with("Retry-After", "600"));
        poller.poll(sender);
        assertThat(poller.poll(sender).detail()).endsWith("until 2026-02-01T14:10:00Z");
        assertThat(site.requests()).hasSize(1);
    }

    @Test
    void keyDoesNotFollowARedirectToAnotherServer() {
        try (StubSite other = new StubSite()) {
            site.on(PATH, request -> Answer.of(302, "").with("Location", other.url(PATH)));
            assertThat(poller.poll(sender).detail()).contains("not given the key");
            assertThat(other.requests()).isEmpty();
        }
    }

    @Test
    void askingForNewsApiWithoutAKeyIsAWrongSetting() {
        assertThatThrownBy(() -> NewsSettings.from(new Settings(Map.of("TICKWEAVE_SOURCES", "newsapi"))))
                .isInstanceOf(SettingException.class)
                .hasMessageContaining("NEWS_API_KEY");
    }
}
