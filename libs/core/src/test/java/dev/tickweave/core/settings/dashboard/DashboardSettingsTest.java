package dev.tickweave.core.settings.dashboard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tickweave.core.settings.SettingException;
import dev.tickweave.core.settings.Settings;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DashboardSettingsTest {
    private static final String TOKEN = "a-made-up-token-for-tests";

    @ParameterizedTest
    @ValueSource(strings = {"127.0.0.1", "127.8.0.1", "localhost", "::1"})
    void loopbackNeedsNoToken(String host) {
        assertThat(access(Map.of("TICKWEAVE_HOST", host)).acceptsAuthorization(null))
                .isTrue();
    }

    @ParameterizedTest
    @CsvSource({
        "TICKWEAVE_HOST,0.0.0.0",
        "TICKWEAVE_HOST,::",
        "TICKWEAVE_HOST,127.0.0.1.example.com",
        "QUARKUS_HTTP_HOST,0.0.0.0"
    })
    void anyOtherAddressNeedsATokenOrAPlatform(String variable, String host) {
        assertThatThrownBy(() -> access(Map.of(variable, host)))
                .isInstanceOf(SettingException.class)
                .hasMessageContainingAll("TICKWEAVE_DASHBOARD_TOKEN", "TICKWEAVE_DASHBOARD_AUTH=platform");
        Access behindPlatform = access(Map.of(variable, host, "TICKWEAVE_DASHBOARD_AUTH", "platform"));
        assertThat(behindPlatform.acceptsAuthorization(null)).isTrue();
        assertThat(behindPlatform.acceptsHost("prices.example.com")).isTrue();
        assertThat(access(Map.of(variable, host, "TICKWEAVE_DASHBOARD_TOKEN", TOKEN))
                        .acceptsAuthorization(null))
                .isFalse();
    }

    @ParameterizedTest
    @CsvSource({"TICKWEAVE_DASHBOARD_TOKEN,hunter2", "TICKWEAVE_DASHBOARD_AUTH,hunter2"})
    void aWrongSettingIsNamedButNotRepeated(String variable, String value) {
        assertThatThrownBy(() -> access(Map.of(variable, value)))
                .hasMessageStartingWith(variable)
                .hasMessageNotContaining(value);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "Bearer",
                "Bearer a-made-up-token",
                "Bearer " + TOKEN + "x",
                "Basic !!!",
                "Digest " + TOKEN,
                TOKEN
            })
    void onlyTheWholeTokenIsAccepted(String header) {
        Access access = access(Map.of("TICKWEAVE_DASHBOARD_TOKEN", TOKEN));
        assertThat(access.acceptsAuthorization(header)).isFalse();
        assertThat(access.acceptsAuthorization("bearer " + TOKEN)).isTrue();
    }

    private static Access access(Map<String, String> variables) {
        return DashboardSettings.from(new Settings(variables)).access();
    }
}
