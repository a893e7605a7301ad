package dev.tickweave.core.settings.stores;

import dev.tickweave.core.settings.SettingException;
import dev.tickweave.core.settings.Settings;
import java.net.URI;
import java.util.Optional;

/** The address of a Redis server, which may hold a password. */
public record RedisSettings(URI url) {
    private static final String URL = "REDIS_URL";

    public static Optional<RedisSettings> from(Settings settings) {
        return settings.url(URL, "redis", "rediss").map(url -> {
            if (url.getHost() == null || !url.getRawPath().matches("/?\\d{0,9}")) {
                throw new SettingException(URL + " must look like redis://user:password@host:6379/0");
            }
            return new RedisSettings(url);
        });
    }

    @Override
    public String toString() {
        return "Redis at " + url.getHost() + (url.getPort() < 0 ? "" : ":" + url.getPort());
    }
}
