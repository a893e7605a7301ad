package dev.tickweave.core.settings;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A PostgreSQL address in libpq's URL form, read once for both the JDBC driver and the reactive client.
 *
 * @param rootCertificate a PEM file of the authorities to trust; without one, the JVM's own are used
 * @param transactionPooler whether a pooler may give each transaction another session, so that prepared statements and
 *     session settings do not last
 */
public record DatabaseUrl(
        String host,
        int port,
        String database,
        String user,
        String password,
        Tls tls,
        @Nullable Path rootCertificate,
        boolean transactionPooler) {
    public static final String VARIABLE = "DATABASE_URL";

    private static final int DEFAULT_PORT = 5432;
    /** Supabase's transaction pooler, and PgBouncer's default. */
    private static final Set<Integer> POOLER_PORTS = Set.of(6543, 6432);
    // Not java.net.URI, which refuses host names with an underscore, as Compose and Kubernetes users have them.
    private static final Pattern SHAPE = Pattern.compile("(?:jdbc:)?postgres(?:ql)?://"
            + "(?:(?<user>[^:/?]*)(?::(?<password>[^/?]*))?@)?"
            + "(?<host>[\\w.-]+|\\[[\\p{XDigit}:.]+])(?::(?<port>\\d{1,5}))?"
            + "(?:/(?<database>[^?@/]*))?(?:\\?(?<query>.*))?");

    /** The values of {@code sslmode}. */
    public enum Tls {
        DISABLE,
        ALLOW,
        PREFER,
        REQUIRE,
        VERIFY_CA,
        VERIFY_FULL;

        public String label() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }

        /** Whether the server's certificate must come from a trusted authority. */
        public boolean verifies() {
            return this == VERIFY_CA || this == VERIFY_FULL;
        }
    }

    public static Optional<DatabaseUrl> from(Settings settings) {
        return settings.text(VARIABLE).map(DatabaseUrl::parse);
    }

    /** Throws a {@link SettingException} that never repeats the text, which holds a password. */
    public static DatabaseUrl parse(String text) {
        Matcher url = SHAPE.matcher(text);
        if (!url.matches()) {
            throw wrong("must look like postgresql://user:password@host:5432/database, "
                    + "with special characters percent-encoded");
        }
        Map<String, String> options = options(url.group("query"));
        String host = url.group("host").replaceAll("[\\[\\]]", "");
        int port = url.group("port") == null ? DEFAULT_PORT : Integer.parseInt(url.group("port"));
        if (port < 1 || port > 65_535) {
            throw wrong("has a port outside 1 to 65535");
        }
        String user = options.getOrDefault("user", decode(url.group("user")));
        if (user.isEmpty()) {
            throw wrong("names no user");
        }
        String database = decode(url.group("database"));
        Path rootCertificate = rootCertificate(options.get("sslrootcert"));
        return new DatabaseUrl(
                host,
                port,
                database.isEmpty() ? user : database,
                user,
                options.getOrDefault("password", decode(url.group("password"))),
                tls(host, options),
                rootCertificate,
                options.containsKey("pgbouncer")
                        ? Boolean.parseBoolean(options.get("pgbouncer"))
                        : POOLER_PORTS.contains(port) || host.contains("-pooler."));
    }

    /** Holds no credentials; those are in {@link #jdbcProperties}. */
    public String jdbcUrl() {
        return "jdbc:postgresql://" + address() + "/" + URLEncoder.encode(database, UTF_8);
    }

    public Properties jdbcProperties() {
        Properties properties = new Properties();
        properties.setProperty("user", user);
        properties.setProperty("password", password);
        properties.setProperty("sslmode", tls.label());
        if (rootCertificate != null) {
            properties.setProperty("sslrootcert", rootCertificate.toString());
        } else if (tls.verifies()) {
            properties.setProperty("sslfactory", "org.postgresql.ssl.DefaultJavaSSLFactory");
        }
        if (transactionPooler) {
            properties.setProperty("prepareThreshold", "0");
        }
        return properties;
    }

    @Override
    public String toString() {
        return "PostgreSQL at " + address() + "/" + database;
    }

    private String address() {
        return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
    }

    private static Tls tls(String host, Map<String, String> options) {
        String mode = options.get("sslmode");
        if (mode == null) {
            if (options.containsKey("sslrootcert")) {
                return Tls.VERIFY_FULL;
            }
            boolean hosted = host.endsWith(".supabase.co") || host.endsWith(".supabase.com");
            return hosted || Boolean.parseBoolean(options.get("ssl")) ? Tls.REQUIRE : Tls.PREFER;
        }
        Tls named = Arrays.stream(Tls.values())
                .filter(tls -> tls.label().equals(mode))
                .findFirst()
                .orElseThrow(() ->
                        wrong("has an sslmode other than disable, allow, prefer, require, verify-ca or verify-full"));
        // As in libpq, naming an authority means that it is checked.
        return named == Tls.REQUIRE && options.containsKey("sslrootcert") ? Tls.VERIFY_CA : named;
    }

    private static @Nullable Path rootCertificate(@Nullable String name) {
        if (name == null || name.equals("system")) {
            return null;
        }
        if (!Files.isReadable(Path.of(name))) {
            throw wrong("names an sslrootcert file that cannot be read: " + name);
        }
        return Path.of(name);
    }

    private static Map<String, String> options(@Nullable String query) {
        Map<String, String> options = new HashMap<>();
        for (String option : Objects.toString(query, "").split("&", -1)) {
            String[] parts = option.split("=", 2);
            if (parts.length == 2) {
                options.put(parts[0], decode(parts[1]));
            }
        }
        return options;
    }

    private static String decode(@Nullable String part) {
        try {
            // A plus sign is itself in a URL; only forms use it for a space.
            return URLDecoder.decode(Objects.toString(part, "").replace("+", "%2B"), UTF_8);
        } catch (IllegalArgumentException e) {
            throw wrong("has a % that starts no escape; write it as %25");
        }
    }

    private static SettingException wrong(String problem) {
        return new SettingException(VARIABLE + " " + problem);
    }
}
