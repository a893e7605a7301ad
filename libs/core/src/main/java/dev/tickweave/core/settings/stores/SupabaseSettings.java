package dev.tickweave.core.settings.stores;

import dev.tickweave.core.settings.SettingException;
import dev.tickweave.core.settings.Settings;
import java.net.URI;
import java.util.Optional;

/** A project's address and its secret key. */
public record SupabaseSettings(URI project, String key) {
    private static final String URL = "SUPABASE_URL";
    private static final String KEY = "SUPABASE_KEY";

    public static Optional<SupabaseSettings> from(Settings settings) {
        Optional<URI> url = settings.url(URL, "https", "http");
        Optional<String> key = settings.text(KEY);
        if (url.isPresent() != key.isPresent()) {
            throw new SettingException(
                    url.isPresent() ? URL + " needs " + KEY + " too" : KEY + " needs " + URL + " too");
        }
        return url.map(address -> new SupabaseSettings(checked(address), checked(key.orElseThrow())));
    }

    /** The address of a table or function, such as {@code rpc/tickweave_trim}. */
    public URI resolve(String path) {
        return URI.create(project.toString().replaceFirst("(/rest/v1)?/*$", "") + "/rest/v1/" + path);
    }

    /** The older keys are JWTs and also go in as bearer tokens. The newer are refused there. */
    public boolean isJwt() {
        return !key.startsWith("sb_");
    }

    @Override
    public String toString() {
        return "Supabase at " + project.getHost();
    }

    private static URI checked(URI url) {
        if (url.getHost() == null || url.getRawQuery() != null || url.getRawFragment() != null) {
            throw new SettingException(URL + " must be the project's address, such as https://<ref>.supabase.co");
        }
        return url;
    }

    private static String checked(String key) {
        if (key.startsWith("sb_publishable_")) {
            throw new SettingException(KEY + " is a publishable key, which may write nothing; use a secret key");
        }
        if (!key.matches("\\p{Graph}+")) {
            throw new SettingException(KEY + " holds a space or a character that no key has");
        }
        return key;
    }
}
