package dev.tickweave.core.settings.stores;

import dev.tickweave.core.settings.DatabaseUrl;
import dev.tickweave.core.settings.Settings;
import java.time.Duration;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The variables of sink-writer, apart from the lake's. A store whose settings are null is not written.
 *
 * @param instanceId this writer's lasting name in its consumer groups, with which a restart need not wait for a timeout
 */
public record SinkSettings(
        @Nullable DatabaseUrl postgres,
        @Nullable SupabaseSettings supabase,
        @Nullable Duration retention,
        @Nullable RedisSettings redis,
        List<WebhookSettings> webhooks,
        @Nullable Duration idleExit,
        @Nullable String instanceId) {
    private static final Pattern INSTANCE_ID = Pattern.compile("[\\w-][\\w.-]{0,199}");

    public static SinkSettings from(Settings settings) {
        return new SinkSettings(
                DatabaseUrl.from(settings).orElse(null),
                SupabaseSettings.from(settings).orElse(null),
                settings.duration("TICKWEAVE_WAREHOUSE_RETENTION").orElse(null),
                RedisSettings.from(settings).orElse(null),
                WebhookSettings.all(settings),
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
