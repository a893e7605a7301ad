package dev.tickweave.embedded;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.locks.LockSupport;

/**
 * A PostgreSQL server as a child process, with its data and its password in a folder. It stops when this process ends,
 * however that happens, and recovers from a crash at the next start.
 */
public final class EmbeddedDatabase implements AutoCloseable {
    public static final String USER = "tickweave";
    public static final String DATABASE = "tickweave";
    /** The signal that stops the server without waiting for its clients. */
    public static final String FAST_SHUTDOWN = "INT";

    /** Whether a commit waits for the disk. */
    public enum Durability {
        SYNCED,
        /** Survives a killed server but not a power cut. For tests. */
        UNSYNCED
    }

    private static final Duration STOP_PATIENCE = Duration.ofSeconds(20);
    /** How long the processes of an earlier, killed server may take to go. */
    private static final Duration LEFTOVER_PATIENCE = Duration.ofSeconds(15);

    private static final Duration POLL = Duration.ofMillis(25);

    private final Process server;
    private final int port;
    private final String password;

    private EmbeddedDatabase(Process server, int port, String password) {
        this.server = server;
        this.port = port;
        this.password = password;
    }

    /** Starts a durable server that logs into its folder. */
    public static EmbeddedDatabase start(Path folder, int port) {
        return start(folder, port, folder.resolve("postgres.log"), Durability.SYNCED, Map.of());
    }

    /**
     * Returns once the server takes queries.
     *
     * @param extra more server settings, such as {@code ssl}
     */
    public static EmbeddedDatabase start(
            Path folder, int port, Path log, Durability durability, Map<String, String> extra) {
        try {
            Path home = Files.createDirectories(folder.toAbsolutePath());
            String password = password(home);
            Path bin = PostgresBinaries.bin(home);
            Unprivileged user = Unprivileged.owning(home);
            Path data = home.resolve("data");
            if (!Files.isDirectory(data)) {
                initialise(user, bin, data, log, durability);
            }
            ProcessBuilder command = user.command(bin.resolve("postgres"), arguments(data, port, durability, extra));
            EmbeddedDatabase database = new EmbeddedDatabase(launch(command, data, log), port, password);
            try {
                database.createDatabase(DATABASE);
            } catch (SQLException e) {
                database.close();
                throw new IOException("PostgreSQL in " + folder + " refuses us: " + e.getMessage(), e);
            }
            return database;
        } catch (IOException e) {
            throw new UncheckedIOException(e.getMessage(), e);
        }
    }

    /** The address that a server in this folder has or will have, with its password. */
    public static String url(Path folder, int port) throws IOException {
        return url(password(Files.createDirectories(folder)), port, DATABASE);
    }

    /** The address in the form of DATABASE_URL, with the password. */
    public String url() {
        return url(DATABASE);
    }

    public String url(String database) {
        return url(password, port, database);
    }

    public int port() {
        return port;
    }

    public Process process() {
        return server;
    }

    public Connection connect(String database) throws SQLException {
        return DriverManager.getConnection(
                "jdbc:postgresql://" + Loopback.HOST + ":" + port + "/" + database, USER, password);
    }

    /** Creates a database, unless there is one of that name. */
    public void createDatabase(String name) throws SQLException {
        try (Connection connection = connect("postgres");
                Statement statement = connection.createStatement();
                ResultSet found = statement.executeQuery(
                        "SELECT 1 FROM pg_database WHERE datname = " + statement.enquoteLiteral(name))) {
            if (!found.next()) {
                statement.execute("CREATE DATABASE " + statement.enquoteIdentifier(name, true));
            }
        }
    }

    @Override
    public void close() {
        if (server.isAlive() && Tether.signal(FAST_SHUTDOWN, server.pid())) {
            Tether.awaitExit(server, STOP_PATIENCE);
        }
    }

    private static String url(String password, int port, String database) {
        return "postgresql://" + USER + ":" + password + "@" + Loopback.HOST + ":" + port + "/" + database;
    }

    private static String password(Path folder) throws IOException {
        Path file = folder.resolve("password");
        if (!Files.exists(file)) {
            byte[] random = new byte[16];
            new SecureRandom().nextBytes(random);
            Folders.writePrivate(file, HexFormat.of().formatHex(random));
        }
        return Files.readString(file).strip();
    }

    /** Works in another folder and renames it, so that an interrupted first start leaves nothing half made. */
    private static void initialise(Unprivileged user, Path bin, Path data, Path log, Durability durability)
            throws IOException {
        Path draft = data.resolveSibling("initialising");
        Folders.delete(draft);
        List<String> arguments = new ArrayList<>(List.of(
                "--pgdata=" + draft,
                "--username=" + USER,
                "--pwfile=" + data.resolveSibling("password"),
                "--auth=scram-sha-256",
                "--encoding=UTF8",
                "--locale=C"));
        if (durability == Durability.UNSYNCED) {
            arguments.add("--no-sync");
        }
        Process initdb = Tether.start(logged(user.command(bin.resolve("initdb"), arguments), log), "TERM");
        if (initdb.onExit().join().exitValue() != 0) {
            throw failure(log);
        }
        Files.move(draft, data);
    }

    private static List<String> arguments(Path data, int port, Durability durability, Map<String, String> extra) {
        Map<String, String> settings = new TreeMap<>(Map.of(
                "listen_addresses", Loopback.HOST,
                "port", Integer.toString(port),
                "unix_socket_directories", "",
                "timezone", "UTC",
                "log_timezone", "UTC",
                "log_checkpoints", "off",
                "fsync", durability == Durability.SYNCED ? "on" : "off"));
        settings.putAll(extra);
        List<String> arguments = new ArrayList<>(List.of("-D", data.toString()));
        settings.forEach((name, value) -> arguments.addAll(List.of("-c", name + "=" + value)));
        return arguments;
    }

    /** PostgreSQL itself refuses to start while any process of an earlier server is left, so this tries again. */
    private static Process launch(ProcessBuilder command, Path data, Path log) throws IOException {
        Path pidFile = data.resolve("postmaster.pid");
        boolean leftovers = Files.exists(pidFile);
        long giveUp = System.nanoTime() + LEFTOVER_PATIENCE.toNanos();
        do {
            removeIfStale(pidFile);
            Process server = Tether.start(logged(command, log), FAST_SHUTDOWN);
            while (server.isAlive()) {
                List<String> state = lines(pidFile);
                if (state.contains("ready") && state.get(0).equals(Long.toString(server.pid()))) {
                    return server;
                }
                LockSupport.parkNanos(POLL.toNanos());
            }
            LockSupport.parkNanos(10 * POLL.toNanos());
        } while (leftovers && System.nanoTime() - giveUp < 0);
        throw failure(log);
    }

    /** After a reboot the recorded process id may be another program's, which PostgreSQL would take for itself. */
    private static void removeIfStale(Path pidFile) throws IOException {
        boolean running = lines(pidFile).stream()
                .limit(1)
                .filter(line -> line.matches("\\d{1,18}"))
                .flatMap(pid -> ProcessHandle.of(Long.parseLong(pid)).stream())
                .flatMap(process -> process.info().command().stream())
                .anyMatch(program -> program.endsWith("/postgres"));
        if (!running) {
            Files.deleteIfExists(pidFile);
        }
    }

    private static ProcessBuilder logged(ProcessBuilder command, Path log) {
        return command.redirectErrorStream(true).redirectOutput(Redirect.appendTo(log.toFile()));
    }

    private static List<String> lines(Path file) throws IOException {
        try {
            return new String(Files.readAllBytes(file), UTF_8)
                    .lines()
                    .map(String::strip)
                    .toList();
        } catch (NoSuchFileException e) {
            return List.of();
        }
    }

    private static IOException failure(Path log) throws IOException {
        String cause = lines(log).stream()
                .filter(line -> line.contains("FATAL") || line.contains("error"))
                .reduce((earlier, later) -> later)
                .orElse("it gave no reason");
        return new IOException("PostgreSQL did not start: " + cause + " (see " + log + ")");
    }
}
