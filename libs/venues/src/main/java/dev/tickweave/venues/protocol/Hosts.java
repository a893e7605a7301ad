package dev.tickweave.venues.protocol;

import static java.util.Objects.requireNonNull;

import dev.tickweave.core.settings.SettingException;
import dev.tickweave.core.settings.Settings;
import java.net.URI;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A venue's addresses, and those to move to if it bars our region. Safe for any thread.
 *
 * <p>Setting the socket's address turns off the public defaults. The user may mean another exchange that speaks the
 * same protocol, whose ids name other trades.
 */
public final class Hosts {
    public static final int REGION_BARRED = 451;

    /** A socket's base address, and that of its REST API if there is one. */
    public record Addresses(URI socket, @Nullable URI rest) {
        public static Addresses of(String socket, @Nullable String rest) {
            return new Addresses(URI.create(socket), rest == null ? null : URI.create(rest));
        }
    }

    private final String venue;
    private final Addresses fallback;
    private volatile Addresses current;

    private Hosts(String venue, Addresses first, Addresses fallback) {
        this.venue = venue;
        this.current = first;
        this.fallback = fallback;
    }

    public static Hosts from(Settings settings, String venue, Addresses defaults) {
        Addresses first = first(settings, venue, defaults);
        return new Hosts(venue, first, first);
    }

    public static Hosts from(Settings settings, String venue, Addresses defaults, Addresses publicFallback) {
        Addresses first = first(settings, venue, defaults);
        Addresses otherwise = first.equals(defaults) ? publicFallback : first;
        Addresses fallback = new Addresses(
                address(settings, variable(venue, "FALLBACK_WS_URL"), "wss", "ws")
                        .orElse(otherwise.socket()),
                address(settings, variable(venue, "FALLBACK_REST_URL"), "https", "http")
                        .orElse(otherwise.rest()));
        return new Hosts(venue, first, fallback);
    }

    public URI socket() {
        return current.socket();
    }

    public URI rest() {
        URI rest = current.rest();
        if (rest == null) {
            throw VenueException.passing(
                    variable(venue, "WS_URL") + " is set, but " + variable(venue, "REST_URL") + " is not");
        }
        return rest;
    }

    /** Moves to the fallback, and says so; or says nothing if there is nowhere left to go. */
    public synchronized Optional<String> divert() {
        if (current.equals(fallback)) {
            return Optional.empty();
        }
        URI moved = current.socket().equals(fallback.socket()) ? requireNonNull(fallback.rest()) : fallback.socket();
        current = fallback;
        return Optional.of(venue.substring(0, 1).toUpperCase(Locale.ROOT) + venue.substring(1)
                + " refuses this region (HTTP 451). Using " + moved.getHost() + " instead");
    }

    /** A base address with the venue's path, of which the user may already have given the start, or all. */
    public static URI withPath(URI base, String path) {
        String given = base.getRawPath().replaceFirst("/+$", "");
        if (path.startsWith(given)) {
            return join(base, path.substring(given.length()));
        }
        return given.endsWith(path) ? base : join(base, path);
    }

    /** A base address with a path added, which may end in a query. */
    public static URI join(URI base, String path) {
        String query = base.getRawQuery() == null ? "" : (path.contains("?") ? "&" : "?") + base.getRawQuery();
        String prefix = base.getRawPath().replaceFirst("/+$", "");
        return URI.create(base.getScheme() + "://" + base.getRawAuthority() + prefix + path + query);
    }

    private static Addresses first(Settings settings, String venue, Addresses defaults) {
        URI socket = address(settings, variable(venue, "WS_URL"), "wss", "ws").orElse(defaults.socket());
        URI rest = address(settings, variable(venue, "REST_URL"), "https", "http")
                .orElse(socket.equals(defaults.socket()) ? defaults.rest() : null);
        return new Addresses(socket, rest);
    }

    private static Optional<URI> address(Settings settings, String name, String... schemes) {
        Optional<URI> url = settings.url(name, schemes);
        if (url.isPresent() && (url.get().getHost() == null || url.get().getPort() > 65_535)) {
            throw new SettingException(name + " has no valid host and port");
        }
        return url;
    }

    /** The name of one of a venue's settings. */
    public static String variable(String venue, String suffix) {
        return "TICKWEAVE_" + venue.toUpperCase(Locale.ROOT).replace('-', '_') + "_" + suffix;
    }
}
