package dev.tickweave.dashboard.access;

import dev.tickweave.core.settings.dashboard.Access;
import dev.tickweave.dashboard.request.JsonError;
import io.quarkus.vertx.http.runtime.filters.Filters;
import io.vertx.core.net.HostAndPort;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.Set;

/** Applies {@link Access} to every request, and sets the security headers on every reply. */
@Singleton
final class AccessGuard {
    private static final int BEFORE_ALL_ROUTES = 1_000;
    private static final String CONTENT_POLICY = "default-src 'none'; script-src 'self'; style-src 'self'; "
            + "img-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
            + "require-trusted-types-for 'script'";
    /** A platform's probes carry no token, and these reveal no data. */
    private static final Set<String> PROBES = Set.of("/q/health", "/q/health/live", "/q/health/ready");

    private final Access access;

    AccessGuard(Access access) {
        this.access = access;
    }

    void register(@Observes Filters filters) {
        filters.register(this::guard, BEFORE_ALL_ROUTES);
    }

    private void guard(RoutingContext exchange) {
        exchange.response()
                .putHeader("Content-Security-Policy", CONTENT_POLICY)
                .putHeader("X-Content-Type-Options", "nosniff")
                .putHeader("Referrer-Policy", "no-referrer")
                .putHeader("Cross-Origin-Resource-Policy", "same-origin")
                .putHeader("Cache-Control", "no-store");
        HostAndPort authority = exchange.request().authority();
        if (!access.acceptsHost(authority == null ? null : authority.host())) {
            JsonError.send(
                    exchange.response(), 403, "On loopback, the Host header must be localhost, 127.0.0.1 or [::1].");
        } else if (PROBES.contains(exchange.request().path())
                || access.acceptsAuthorization(exchange.request().getHeader("Authorization"))) {
            exchange.next();
        } else {
            exchange.response().putHeader("WWW-Authenticate", "Basic realm=\"Tickweave\"");
            JsonError.send(
                    exchange.response(),
                    401,
                    "Send the dashboard's token as a bearer token, or as the password with any user name.");
        }
    }
}
