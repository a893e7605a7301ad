package dev.tickweave.core.settings.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.util.Base64;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Decides which requests are answered. */
public final class Access {
    private static final Pattern LOOPBACK =
            Pattern.compile("localhost\\.?|127(\\.\\d{1,3}){3}|\\[?(::1|0:0:0:0:0:0:0:1)]?", Pattern.CASE_INSENSITIVE);

    private final boolean onLoopback;
    private final @Nullable String token;

    public Access(boolean onLoopback, @Nullable String token) {
        this.onLoopback = onLoopback;
        this.token = token;
    }

    /** By its spelling alone: another name may resolve to loopback now and elsewhere later. */
    public static boolean isLoopback(String host) {
        return LOOPBACK.matcher(host).matches();
    }

    /** On loopback, another host's name means that some web page has pointed its own name at this machine. */
    public boolean acceptsHost(@Nullable String host) {
        return !onLoopback || (host != null && isLoopback(host));
    }

    /** Takes the token as a bearer token, or as the password that a browser asks for, with any user name. */
    public boolean acceptsAuthorization(@Nullable String header) {
        if (token == null) {
            return true;
        }
        return header != null && MessageDigest.isEqual(secretIn(header).getBytes(UTF_8), token.getBytes(UTF_8));
    }

    private static String secretIn(String header) {
        String[] parts = header.strip().split(" +", 2);
        if (parts.length < 2) {
            return "";
        }
        return switch (parts[0].toLowerCase(Locale.ROOT)) {
            case "bearer" -> parts[1];
            case "basic" -> password(parts[1]);
            default -> "";
        };
    }

    private static String password(String encoded) {
        try {
            String pair = new String(Base64.getDecoder().decode(encoded), UTF_8);
            return pair.substring(pair.indexOf(':') + 1);
        } catch (IllegalArgumentException notBase64) {
            return "";
        }
    }
}
