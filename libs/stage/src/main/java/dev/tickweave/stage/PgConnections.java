package dev.tickweave.stage;

import dev.tickweave.core.settings.DatabaseUrl;
import io.vertx.core.net.PemTrustOptions;
import io.vertx.core.net.TrustOptions;
import io.vertx.pgclient.PgConnectOptions;
import io.vertx.pgclient.SslMode;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.HashMap;
import java.util.Map;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/** DATABASE_URL as the reactive client's options. A service that uses this brings the client itself. */
public final class PgConnections {
    /** Frees a socket whose peer has gone silent. */
    private static final int IDLE_SECONDS = 120;

    private PgConnections() {}

    /** {@code application} names the connections in pg_stat_activity and in metrics. */
    public static PgConnectOptions options(DatabaseUrl url, String application) {
        PgConnectOptions options = new PgConnectOptions();
        // Poolers refuse most other start-up parameters.
        options.setProperties(
                new HashMap<>(Map.of("application_name", application, "client_encoding", "utf8", "DateStyle", "ISO")));
        options.setHost(url.host()).setPort(url.port()).setDatabase(url.database());
        options.setMetricsName("postgresql|" + application);
        options.setUser(url.user()).setPassword(url.password());
        options.setUseLayer7Proxy(url.transactionPooler())
                .setPipeliningLimit(1)
                .setTcpKeepAlive(true)
                .setIdleTimeout(IDLE_SECONDS);
        options.setSslMode(SslMode.of(url.tls().label()))
                .setHostnameVerificationAlgorithm(url.tls() == DatabaseUrl.Tls.VERIFY_FULL ? "HTTPS" : "");
        // As in libpq, the modes below verify-ca encrypt without asking who is at the other end.
        return url.tls().verifies()
                ? options.setTrustOptions(authorities(url.rootCertificate()))
                : options.setTrustAll(true);
    }

    private static TrustOptions authorities(@Nullable Path file) {
        if (file != null) {
            return new PemTrustOptions().addCertPath(file.toString());
        }
        try {
            TrustManagerFactory builtIn = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
            builtIn.init((KeyStore) null);
            return TrustOptions.wrap(builtIn);
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("The runtime's certificate authorities cannot be loaded", e);
        }
    }
}
