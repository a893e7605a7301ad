package dev.tickweave.sink.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tickweave.core.store.StoreException;
import dev.tickweave.testkit.StubSite;
import dev.tickweave.testkit.StubSite.Answer;
import java.net.URI;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class EndpointTest {
    @AutoClose
    private final StubSite site = new StubSite();

    private final Endpoint endpoint = new Endpoint("The site", Duration.ofSeconds(30));

    @Test
    void addressGoesOutAsItWasWrittenAndNoRedirectIsFollowed() {
        site.on("/a b", request -> Answer.of(307, "").with("Location", "/c"));
        URI url = URI.create(site.url("/a%20b?sig=x%2By%2F%3D&in=(a,b)").replace("://", "://me:secret@"));

        assertThat(endpoint.send("POST", url, Map.of(), new byte[] {'1'}).status())
                .isEqualTo(307);
        assertThat(site.requests()).singleElement().satisfies(request -> {
            assertThat(request.query()).isEqualTo(Map.of("sig", "x+y/=", "in", "(a,b)"));
            assertThat(request.headers()).containsEntry("content-type", "application/json");
        });
    }

    @Test
    void longReplyIsCutAndTheNextIsWhole() {
        site.on("/long", request -> Answer.of(500, "x".repeat(1 << 20)));
        site.on("/short", request -> Answer.of(200, "[]"));

        assertThat(get(endpoint, "/long").body()).hasSize(64 * 1024);
        assertThat(get(endpoint, "/short").body()).isEqualTo("[]");
    }

    @Test
    void replyThatNeverEndsIsGivenUpWithoutItsAddress() {
        site.hang("/secret");

        assertThatThrownBy(() -> get(new Endpoint("The site", Duration.ofMillis(300)), "/secret"))
                .isInstanceOf(StoreException.class)
                .hasMessageStartingWith("The site did not answer")
                .hasMessageNotContaining("secret");
    }

    private Endpoint.Reply get(Endpoint from, String path) {
        return from.send("GET", URI.create(site.url(path)), Map.of(), null);
    }
}
