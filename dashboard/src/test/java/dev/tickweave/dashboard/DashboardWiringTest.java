package dev.tickweave.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tickweave.core.settings.Settings;
import io.quarkus.test.Mock;
import io.quarkus.test.common.http.TestHTTPResource;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.enterprise.inject.Produces;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.Map;
import org.junit.jupiter.api.Test;

@QuarkusTest
class DashboardWiringTest {
    private static final String TOKEN = "a-made-up-token-for-tests";

    @Produces
    @Mock
    static Settings settings() {
        return new Settings(Map.of("TICKWEAVE_DASHBOARD_TOKEN", TOKEN));
    }

    @TestHTTPResource
    URI dashboard;

    @Test
    void pageAndApiAreBehindTheTokenAndProbesAreNot() throws Exception {
        assertThat(get("/", "wrong").statusCode()).isEqualTo(401);
        assertThat(get("/api/candles", "wrong").statusCode()).isEqualTo(401);
        assertThat(get("/q/health/live", "wrong").statusCode()).isEqualTo(200);
        assertThat(get("/", TOKEN).body()).contains("<title>");
    }

    @Test
    void apiSaysWhichSettingItLacks() throws Exception {
        HttpResponse<String> reply = get("/api/instruments", TOKEN);

        assertThat(reply.statusCode()).isEqualTo(503);
        assertThat(reply.body()).contains("DATABASE_URL");
    }

    private HttpResponse<String> get(String path, String token) throws Exception {
        HttpRequest request = HttpRequest.newBuilder(dashboard.resolve(path))
                .version(HttpClient.Version.HTTP_1_1)
                .header("Authorization", "Bearer " + token)
                .build();
        return HttpClient.newHttpClient().send(request, HttpResponse.BodyHandlers.ofString());
    }
}
