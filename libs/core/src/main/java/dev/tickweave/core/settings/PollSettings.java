package dev.tickweave.core.settings;

import java.net.URI;
import java.time.Duration;
import java.util.Optional;

/**
 * What both pollers are set with.
 *
 * @param scheduled false where a platform calls {@code POST /poll} and scales the service to zero in between
 * @param timeout the longest that one request and its whole reply may take
 */
public record PollSettings(boolean scheduled, Duration timeout) {
    public static PollSettings from(Settings settings) {
        return new PollSettings(
                !settings.flag("TICKWEAVE_POLL_ON_REQUEST"),
                settings.duration("TICKWEAVE_POLL_TIMEOUT", Duration.ofSeconds(20)));
    }

    /** The address of {@code path} under the base address in this variable, which may also name the path itself. */
    public static URI endpoint(Settings settings, String name, String defaultBase, String path) {
        URI given = address(name, settings.text(name, defaultBase));
        String base = given.getRawPath().replaceFirst("/+$", "");
        // A base may already hold the start of the path, as https://newsapi.org/v2 does.
        int shared = path.length();
        while (shared > 0 && !base.endsWith(path.substring(0, shared))) {
            shared = path.lastIndexOf('/', shared - 1);
        }
        String full = base.endsWith("/top-headlines") || base.endsWith(".csv") ? base : base + path.substring(shared);
        String query = given.getRawQuery() == null ? "" : "?" + given.getRawQuery();
        return URI.create(given.getScheme() + "://" + given.getRawAuthority() + full + query);
    }

    /** An HTTP address with a host that a client can connect to. */
    public static URI address(String name, String value) {
        URI url = Settings.parseUrl(name, value, "https", "http");
        if (url.getHost() == null || url.getPort() > 65_535) {
            throw new SettingException(name + " has no valid host and port");
        }
        return url;
    }

    /** An optional API key. It goes into a header or an address, so it must be plain text. */
    public static Optional<String> key(Settings settings, String name) {
        Optional<String> key = settings.text(name);
        if (key.isPresent() && !key.get().matches("\\p{Graph}+")) {
            throw new SettingException(name + " holds a space or a special character; copy the key again");
        }
        return key;
    }
}
