package dev.tickweave.testkit;

import dev.tickweave.embedded.EmbeddedDatabase;
import dev.tickweave.embedded.EmbeddedDatabase.Durability;
import dev.tickweave.embedded.Loopback;
import java.net.URI;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A real, empty PostgreSQL server. Closing it deletes its data. */
public final class TestDatabase implements AutoCloseable {
    private final Path folder;
    private final Map<String, String> extra;
    private EmbeddedDatabase server;
    private int databases;

    private TestDatabase(Map<String, String> extra) {
        this.folder = Checkout.scratch("postgres");
        this.extra = extra;
        this.server = launch(folder, Loopback.freePort(), extra);
    }

    public static TestDatabase start() {
        return start(Map.of());
    }

    /** With more server settings, such as {@code ssl}. */
    public static TestDatabase start(Map<String, String> extra) {
        return new TestDatabase(extra);
    }

    /** Connects to a {@code postgresql://user:password@host:port/database} address. */
    public static Connection connect(String url) throws SQLException {
        URI address = URI.create(url);
        String[] user = address.getUserInfo().split(":", 2);
        return DriverManager.getConnection(
                "jdbc:postgresql://" + address.getHost() + ":" + address.getPort() + address.getPath(),
                user[0],
                user[1]);
    }

    /** Runs SQL at such an address, and returns its rows, if it has any, as column name to JDBC value. */
    public static List<Map<String, @Nullable Object>> query(String url, String sql) {
        List<Map<String, @Nullable Object>> rows = new ArrayList<>();
        try (Connection connection = connect(url);
                Statement statement = connection.createStatement()) {
            ResultSet result = statement.execute(sql) ? statement.getResultSet() : null;
            while (result != null && result.next()) {
                Map<String, @Nullable Object> row = new LinkedHashMap<>();
                for (int column = 1; column <= result.getMetaData().getColumnCount(); column++) {
                    row.put(result.getMetaData().getColumnLabel(column), result.getObject(column));
                }
                rows.add(row);
            }
        } catch (SQLException e) {
            throw new IllegalStateException(e.getMessage() + " in: " + sql, e);
        }
        return rows;
    }

    /** The default database's address, in the form of DATABASE_URL. */
    public String url() {
        return server.url();
    }

    /** The variable that points a service at the default database. */
    public Map<String, String> env() {
        return Map.of("DATABASE_URL", url());
    }

    /** Creates another empty database, which is much quicker than another server, and returns its address. */
    public String newDatabase() throws SQLException {
        String name = "test" + ++databases;
        server.createDatabase(name);
        return server.url(name);
    }

    /** From now on, also takes connections over TLS. */
    public void offerTls(SelfSigned identity) {
        // The server writes the files itself, since it reads a key only if it owns it.
        String lines = "copy (select regexp_split_to_table('%s', E'\\n')) to program 'umask 077; cat > %s'";
        query(url(), lines.formatted(identity.certificate(), "server.crt"));
        query(url(), lines.formatted(identity.key(), "server.key"));
        query(url(), "alter system set ssl = on");
        restart();
    }

    public int port() {
        return server.port();
    }

    /** Takes the server down and keeps its data. */
    public void stop() {
        server.close();
    }

    /** As {@code kill -9}. */
    public void kill() {
        server.process().destroyForcibly().onExit().join();
    }

    /** Brings the server back on the same port. */
    public void restart() {
        stop();
        server = launch(folder, server.port(), extra);
    }

    @Override
    public void close() {
        stop();
        Checkout.discard(folder);
    }

    private static EmbeddedDatabase launch(Path folder, int port, Map<String, String> extra) {
        return EmbeddedDatabase.start(folder, port, folder.resolve("postgres.log"), Durability.UNSYNCED, extra);
    }
}
