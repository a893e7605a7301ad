package dev.tickweave.core.settings.stores;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tickweave.core.settings.SettingException;
import dev.tickweave.core.settings.Settings;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SinkSettingsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            DATABASE_URL                  | mysql://user:hunter2@host/db
            SUPABASE_URL                  | https://hunter2.supabase.co
            SUPABASE_KEY                  | sb_secret_hunter2
            REDIS_URL                     | redis://:hunter2@host/first
            TICKWEAVE_WEBHOOK_URL         | hooks.example/hunter2
            TICKWEAVE_WEBHOOK_FORMAT      | teams
            TICKWEAVE_WAREHOUSE_RETENTION | 30
            TICKWEAVE_IDLE_EXIT           | soon
            TICKWEAVE_INSTANCE_ID         | a b
            """)
    void wrongSettingIsNamedWithoutItsSecret(String name, String value) {
        assertThatThrownBy(() -> SinkSettings.from(new Settings(Map.of(name, value))))
                .isInstanceOf(SettingException.class)
                .hasMessageStartingWith(name)
                .hasMessageNotContaining("hunter2");
    }

    @Test
    void settingsPrintNoSecret() {
        SinkSettings settings = SinkSettings.from(new Settings(Map.of(
                "DATABASE_URL", "postgresql://user:hunter2@db.example/db",
                "SUPABASE_URL", "https://project.example",
                "SUPABASE_KEY", "sb_secret_hunter2",
                "REDIS_URL", "rediss://:hunter2@cache.example",
                "TICKWEAVE_WEBHOOK_URL", "https://hooks.example/hunter2",
                "TICKWEAVE_WEBHOOK_SECRET", "hunter2")));

        assertThat(settings.toString()).contains("db.example", "cache.example").doesNotContain("hunter2");
    }

    @ParameterizedTest
    @CsvSource({
        "https://hooks.slack.com/services/x, SLACK",
        "https://discord.com/api/webhooks/x, DISCORD",
        "https://api.telegram.org/bot1:x/sendMessage?chat_id=-100, TELEGRAM",
        "https://notdiscord.com/x, JSON"
    })
    void webhookFormFollowsItsHost(String url, WebhookSettings.Form form) {
        assertThat(SinkSettings.from(new Settings(Map.of("TICKWEAVE_WEBHOOK_URL", url)))
                        .webhooks()
                        .get(0)
                        .form())
                .isEqualTo(form);
    }
}
