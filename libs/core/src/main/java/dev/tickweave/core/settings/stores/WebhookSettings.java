package dev.tickweave.core.settings.stores;

import dev.tickweave.core.json.Labels;
import dev.tickweave.core.settings.SettingException;
import dev.tickweave.core.settings.Settings;
import java.net.URI;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Where alerts are posted, and in what form. The address itself is usually a secret.
 *
 * @param secret the key that signs each request, if any
 */
public record WebhookSettings(URI url, Form form, @Nullable String secret) {
    private static final String URL = "TICKWEAVE_WEBHOOK_URL";

    public enum Form {
        JSON,
        SLACK,
        DISCORD
    }

    public static Optional<WebhookSettings> from(Settings settings) {
        Optional<Form> form = settings.parsed(
                "TICKWEAVE_WEBHOOK_FORMAT",
                "json, slack or discord",
                text -> Labels.parse("format", text, Form.values()));
        return settings.url(URL, "https", "http").map(url -> {
            if (url.getHost() == null || url.getPort() > 65_535) {
                throw new SettingException(URL + " has no valid host and port");
            }
            return new WebhookSettings(
                    url,
                    form.orElse(formOf(url)),
                    settings.text("TICKWEAVE_WEBHOOK_SECRET").orElse(null));
        });
    }

    @Override
    public String toString() {
        return "The webhook at " + url.getHost();
    }

    private static Form formOf(URI url) {
        String host = url.getHost().toLowerCase(Locale.ROOT);
        if (host.matches("hooks\\.slack(-gov)?\\.com")) {
            return Form.SLACK;
        }
        return host.matches("(.+\\.)?discord(app)?\\.com") ? Form.DISCORD : Form.JSON;
    }
}
