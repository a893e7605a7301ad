package dev.tickweave.cli.pipeline;

import dev.tickweave.cli.terminal.Failure;
import dev.tickweave.core.settings.DatabaseUrl;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.embedded.Folders;
import dev.tickweave.embedded.Loopback;
import dev.tickweave.history.edits.PendingEdits;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import java.util.regex.Pattern;

/** The folder that holds one pipeline's broker, database, lake and logs. */
public record DataFolder(Path path) {
    /** What would send made-up rows to a real store or person, or bring real streams into the demo. */
    private static final Pattern OUTSIDE_THE_DEMO = Pattern.compile("KAFKA_.*|CONFLUENT_.*|EVENTHUBS_.*|DATABASE_URL"
            + "|SUPABASE_.*|LAKEHOUSE_PATH|REDIS_URL|NEWS_API_KEY|FRED_API_KEY"
            + "|TICKWEAVE_(KAFKA|WEBHOOK|STREAMS|ALERTS|SOURCES|BINANCE|COINBASE|YAHOO|NEWSAPI|RSS|FRED|POLL).*");

    private static final String LAKEHOUSE_PATH = "LAKEHOUSE_PATH";

    /** Where the demo of this folder lives. */
    public DataFolder demo() {
        return new DataFolder(path.resolve("demo"));
    }

    /** Whether the demo has run here. */
    public boolean isSimulated() {
        return Files.exists(path.resolve("simulated"));
    }

    /** The user's settings as they apply to what is stored in this folder. */
    public Settings settings(Settings given) {
        return settings(given, isSimulated());
    }

    Settings settings(Settings given, boolean simulated) {
        Map<String, String> values = new HashMap<>(given.asMap());
        if (simulated) {
            // Blank and not absent, since each stage reads .env again.
            values.replaceAll((name, value) -> OUTSIDE_THE_DEMO.matcher(name).matches() ? "" : value);
        }
        if (values.getOrDefault(LAKEHOUSE_PATH, "").isBlank()) {
            values.put(
                    LAKEHOUSE_PATH,
                    path.resolve("lake").toAbsolutePath().normalize().toString());
        }
        return new Settings(values);
    }

    /** Whether there may be rows in PostgreSQL: its own, or one that the settings name. */
    public boolean hasDatabase(Settings given) {
        return Files.isDirectory(path.resolve(Servers.POSTGRES))
                || DatabaseUrl.from(settings(given)).isPresent();
    }

    PendingEdits pendingEdits() {
        return new PendingEdits(path.resolve("pending"));
    }

    Path log(String process) {
        return path.resolve("logs").resolve(process + ".log");
    }

    /** Claims the folder until the result is closed or this process ends. */
    Closeable claim(boolean simulated) throws IOException {
        FileChannel lock = openLock();
        try {
            if (!tryLock(lock)) {
                String owner = RunFile.read(this)
                        .map(run -> " (pid " + run.pid() + ")")
                        .orElse("");
                throw Failure.ofUsage(
                        path + " is in use by another tickweave" + owner + ". Stop it, or give another --data");
            }
            keepApart(simulated);
            Files.createDirectories(path.resolve("logs"));
            RunFile.delete(this);
            return lock;
        } catch (IOException | RuntimeException e) {
            lock.close();
            throw e;
        }
    }

    /** Whether another process has claimed the folder. */
    boolean isClaimedElsewhere() throws IOException {
        try (FileChannel lock = openLock()) {
            return lock.tryLock() == null;
        }
    }

    void refuseRealRowsInDemo(boolean simulated) {
        if (isSimulated() && !simulated) {
            throw Failure.ofUsage(path + " holds the demo's made-up rows. Give another --data");
        }
    }

    /** A name for this folder's stages among all that share a broker. */
    String instanceId() throws IOException {
        Path file = path.resolve("instance");
        if (!Files.exists(file)) {
            Folders.writePrivate(file, UUID.randomUUID().toString());
        }
        return Files.readString(file).strip();
    }

    /** The port that a server had last time if it is free, so that the user's own clients find it again. */
    int usualPort(String server) throws IOException {
        Path file = path.resolve(server + ".port");
        String last = Files.exists(file) ? Files.readString(file).strip() : "";
        if (last.matches("[1-5]\\d{3,4}") && Loopback.isFree(Loopback.HOST, Integer.parseInt(last))) {
            return Integer.parseInt(last);
        }
        int port = Loopback.freePort();
        Files.writeString(file, port + "\n");
        return port;
    }

    private FileChannel openLock() {
        try {
            return FileChannel.open(
                    Files.createDirectories(path).resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        } catch (IOException e) {
            throw Failure.ofUsage(path + " is not a folder that can be written to. Give another --data");
        }
    }

    private static boolean tryLock(FileChannel lock) throws IOException {
        try {
            return lock.tryLock() != null;
        } catch (OverlappingFileLockException e) {
            return false;
        }
    }

    private void keepApart(boolean simulated) throws IOException {
        refuseRealRowsInDemo(simulated);
        if (simulated && !isSimulated()) {
            if (Files.exists(path.resolve("instance"))) {
                throw Failure.ofUsage(path + " holds real rows, so the demo cannot use it. Give another --data");
            }
            Files.writeString(path.resolve("simulated"), "Every row in this folder was made up by the demo.\n");
        }
    }
}
