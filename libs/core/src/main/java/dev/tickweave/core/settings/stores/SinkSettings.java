package dev.tickweave.sink;

import dev.tickweave.core.settings.DatabaseUrl;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.sink.lake.LakeSettings;
import dev.tickweave.sink.redis.RedisSettings;
import dev.tickweave.sink.supabase.SupabaseSettings;
import dev.tickweave.sink.webhook.WebhookSettings;
import java.time.Duration;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * All of sink-writer's variables. A store whose settings are null is not written.
 *
 * @param instanceId this writer's lasting name in its consumer groups, with which a restart need not wait for a timeout
 */
public record SinkSettings(
        LakeSettings lake,
        @Nullable DatabaseUrl postgres,
        @Nullable SupabaseSettings supabase,
        @Nullable Duration retention,
        @Nullable RedisSettings redis,
        @Nullable WebhookSettings webhook,
        @Nullable Duration idleExit,
        @Nullable String instanceId) {
    private static final Pattern INSTANCE_ID = Pattern.compile("[\\w-][\\w.-]{0,199}");

    public static SinkSettings from(Settings settings) {
        return new SinkSettings(
                LakeSettings.from(settings),
                DatabaseUrl.from(settings).orElse(null),
                SupabaseSettings.from(settings).orElse(null),
                settings.duration("TICKWEAVE_WAREHOUSE_RETENTION").orElse(null),
                RedisSettings.from(settings).orElse(null),
                WebhookSettings.from(settings).orElse(null),
                settings.duration("TICKWEAVE_IDLE_EXIT").orElse(null),
                settings.parsed(
                                "TICKWEAVE_INSTANCE_ID",
                                "up to 200 letters, digits, dots, dashes or underscores",
                                SinkSettings::checkedId)
                        .orElse(null));
    }

    private static String checkedId(String id) {
        if (!INSTANCE_ID.matcher(id).matches()) {
            throw new IllegalArgumentException();
        }
        return id;
    }
}
