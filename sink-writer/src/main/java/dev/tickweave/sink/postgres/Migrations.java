package dev.tickweave.sink.postgres;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.tickweave.core.settings.DatabaseUrl;
import dev.tickweave.core.store.StoreException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Collection;
import java.util.List;
import java.util.Properties;
import java.util.stream.Stream;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.FlywayException;
import org.flywaydb.core.api.ResourceProvider;
import org.flywaydb.core.api.resource.LoadableResource;
import org.jspecify.annotations.Nullable;
import org.postgresql.ds.PGSimpleDataSource;

/** Applies the files of {@code sql/} with Flyway. They are listed here, since a native binary cannot scan for them. */
final class Migrations implements ResourceProvider {
    static final List<String> FILES = List.of(
            "V1__catalogue.sql",
            "V2_1__make_way.sql",
            "V2__tables.sql",
            "V3__views.sql",
            "V4__venues.sql",
            "V5__forecasts.sql",
            "V6__stories.sql");
    /** Not Flyway's usual name, which the database's owner may be using. */
    static final String HISTORY = "tickweave_migrations";

    private static final String FOLDER = "db/migration/";

    static void apply(DatabaseUrl url) {
        try {
            PGSimpleDataSource source = new PGSimpleDataSource();
            source.setUrl(url.jdbcUrl());
            source.setTcpKeepAlive(true);
            Properties properties = url.jdbcProperties();
            for (String name : properties.stringPropertyNames()) {
                source.setProperty(name, properties.getProperty(name));
            }
            Flyway.configure(Migrations.class.getClassLoader())
                    .dataSource(source)
                    .resourceProvider(new Migrations())
                    .javaMigrationClassProvider(List::of)
                    .skipDefaultCallbacks(true)
                    .defaultSchema("public")
                    .table(HISTORY)
                    .placeholderReplacement(false)
                    // The database may hold the user's tables, or ours from a SQL editor. Every file is safe to repeat.
                    .outOfOrder(true)
                    .baselineOnMigrate(true)
                    .baselineVersion("0")
                    .load()
                    .migrate();
            try (Connection connection = source.getConnection();
                    Statement statement = connection.createStatement()) {
                statement.execute("select public.tickweave_protect('public." + HISTORY + "')");
            }
        } catch (FlywayException | SQLException e) {
            throw new StoreException(url + " cannot be migrated: " + firstLineOfRootCause(e), e);
        }
    }

    @Override
    public @Nullable LoadableResource getResource(String name) {
        return FILES.contains(name) ? new Script(name) : null;
    }

    @Override
    public Collection<LoadableResource> getResources(String prefix, String[] suffixes) {
        return FILES.stream()
                .filter(name -> name.startsWith(prefix) && Stream.of(suffixes).anyMatch(name::endsWith))
                .<LoadableResource>map(Script::new)
                .toList();
    }

    private static String firstLineOfRootCause(Throwable failure) {
        Throwable cause = failure.getCause();
        return cause != null
                ? firstLineOfRootCause(cause)
                : String.valueOf(failure.getMessage())
                        .strip()
                        .lines()
                        .findFirst()
                        .orElse("");
    }

    private static final class Script extends LoadableResource {
        private final String name;

        Script(String name) {
            this.name = name;
        }

        @Override
        public Reader read() {
            InputStream script = Migrations.class.getResourceAsStream("/" + FOLDER + name);
            return new InputStreamReader(requireNonNull(script, name), UTF_8);
        }

        @Override
        public String getAbsolutePath() {
            return FOLDER + name;
        }

        @Override
        public String getAbsolutePathOnDisk() {
            return FOLDER + name;
        }

        @Override
        public String getFilename() {
            return name;
        }

        @Override
        public String getRelativePath() {
            return name;
        }
    }
}
