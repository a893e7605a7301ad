package dev.tickweave.core.settings.dashboard;

import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.core.settings.DatabaseUrl;
import dev.tickweave.core.settings.SettingException;
import dev.tickweave.core.settings.Settings;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The dashboard's variables.
 *
 * @param database null where the warehouse is reached some other way, which the page then explains
 * @param simulated whether the page labels the market as made up
 */
public record DashboardSettings(
        @Nullable DatabaseUrl database, Access access, boolean simulated, Optional<Path> healthFile) {
    private static final String TOKEN = "TICKWEAVE_DASHBOARD_TOKEN";
    private static final String AUTH = "TICKWEAVE_DASHBOARD_AUTH";
    private static final Pattern TOKEN_SHAPE = Pattern.compile("[!-~]{16,512}");

    public static DashboardSettings from(Settings settings) {
        return new DashboardSettings(
                DatabaseUrl.from(settings).orElse(null),
                access(settings),
                settings.flag("TICKWEAVE_SIMULATED"),
                settings.text(HealthFile.VARIABLE).map(Path::of));
    }

    private static Access access(Settings settings) {
        String token = settings.text(TOKEN).orElse(null);
        if (token != null && !TOKEN_SHAPE.matcher(token).matches()) {
            throw new SettingException(TOKEN + " must be 16 to 512 ASCII characters without spaces");
        }
        // Not Settings.parsed, which repeats the value: a token is easily put here by mistake.
        Optional<String> auth = settings.text(AUTH);
        if (auth.isPresent() && !auth.get().equalsIgnoreCase("platform")) {
            throw new SettingException(AUTH + " must be platform, or unset");
        }
        // Quarkus's own ways of naming the address override ours, so they need the same protection.
        String host = Optional.ofNullable(System.getProperty("quarkus.http.host"))
                .or(() -> settings.text("QUARKUS_HTTP_HOST"))
                .orElse(settings.text("TICKWEAVE_HOST", "127.0.0.1"));
        boolean loopback = Access.isLoopback(host);
        if (!loopback && token == null && auth.isEmpty()) {
            throw new SettingException("The dashboard would listen on " + RefusedException.quote(host)
                    + " with no authentication. Set " + TOKEN + ", or " + AUTH
                    + "=platform if a proxy in front of it authenticates users");
        }
        return new Access(loopback, token);
    }
}
