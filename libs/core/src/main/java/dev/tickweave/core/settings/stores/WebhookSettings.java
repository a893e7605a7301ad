package dev.tickweave.core.settings.stores;

import dev.tickweave.core.json.Labels;
import dev.tickweave.core.settings.SettingException;
import dev.tickweave.core.settings.Settings;
import java.net.URI;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where alerts are posted, and in what form. The address itself is usually a secret.
 *
 * @param name what a rule calls it, in lower case; empty for the one that gets all other alerts
 * @param secret the key that signs each request, if any
 */
public record WebhookSettings(
        String name, URI url, Form form, @Nullable String secret) {
    private static final Pattern NAMED_URL = Pattern.compile("TICKWEAVE_WEBHOOK_([A-Z][A-Z\\d_]{0,31})_URL");
    private static final Pattern CHAT_ID = Pattern.compile("(?:^|&)chat_id=(-?\\d{1,18}|@\\w+)(?:&|$)");

    public enum Form {
        JSON,
        SLACK,
        DISCORD,
        TELEGRAM
    }

    /** The webhook that has no name, if it is set. */
    public static Optional<WebhookSettings> from(Settings settings) {
        return named("", settings);
    }

    public static List<WebhookSettings> all(Settings settings) {
        Stream<String> names = settings.asMap().keySet().stream()
                .map(NAMED_URL::matcher)
                .filter(Matcher::matches)
                .map(variable -> variable.group(1).toLowerCase(Locale.ROOT))
                .sorted();
        return Stream.concat(Stream.of(""), names)
                .flatMap(name -> named(name, settings).stream())
                .toList();
    }

    public static Optional<WebhookSettings> named(String name, Settings settings) {
        Optional<Form> form = settings.parsed(
                variable(name, "FORMAT"),
                "json, slack, discord or telegram",
                text -> Labels.parse("format", text, Form.values()));
        return settings.url(urlVariable(name), "https", "http").map(url -> {
            if (url.getHost() == null || url.getPort() > 65_535) {
                throw new SettingException(urlVariable(name) + " has no valid host and port");
            }
            WebhookSettings webhook = new WebhookSettings(
                    name,
                    url,
                    form.orElse(formOf(url)),
                    settings.text(variable(name, "SECRET")).orElse(null));
            if (webhook.form() == Form.TELEGRAM
                    && (webhook.chatId().isEmpty() || !url.getPath().endsWith("/sendMessage"))) {
                throw new SettingException(urlVariable(name)
                        + " must have the form https://api.telegram.org/botTOKEN/sendMessage?chat_id=CHAT");
            }
            return webhook;
        });
    }

    public static String urlVariable(String name) {
        return variable(name, "URL");
    }

    /** The Telegram chat that the address names, or else empty. */
    public String chatId() {
        Matcher chat = CHAT_ID.matcher(Objects.toString(url.getQuery(), ""));
        return chat.find() ? chat.group(1) : "";
    }

    @Override
    public String toString() {
        return "The webhook " + (name.isEmpty() ? "" : name + " ") + "at " + url.getHost();
    }

    private static String variable(String name, String suffix) {
        return "TICKWEAVE_WEBHOOK_" + (name.isEmpty() ? "" : name.toUpperCase(Locale.ROOT) + "_") + suffix;
    }

    private static Form formOf(URI url) {
        String host = url.getHost().toLowerCase(Locale.ROOT);
        if (host.matches("hooks\\.slack(-gov)?\\.com")) {
            return Form.SLACK;
        }
        if (host.equals("api.telegram.org")) {
            return Form.TELEGRAM;
        }
        return host.matches("(.+\\.)?discord(app)?\\.com") ? Form.DISCORD : Form.JSON;
    }
}
