package dev.tickweave.cli.pipeline;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tickweave.cli.terminal.Terminal;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Keeps a process's output in a file of bounded size, and shows the user the lines that matter. */
final class ProcessLog {
    private static final long LARGEST_FILE = 10 << 20;
    private static final Pattern ENTRY = Pattern.compile("\\d{4}-\\S+ (INFO|WARN|ERROR|FATAL) +(.*)");
    /** How Kafka's clients and Streams begin their warnings, all of which they act on themselves. */
    private static final Pattern KAFKA_CHATTER = Pattern.compile("\\[|stream-(thread|client) |task \\[|SRMSG");

    private static final Pattern NUMBERS = Pattern.compile("\\d+");
    private static final Pattern IDS = Pattern.compile("[\\da-f]+");
    private static final Duration REPEAT_AFTER = Duration.ofMinutes(1);
    private static final int MOST_LINES_BEFORE_REPEAT = 20;
    private static final int REPEATS_THAT_MATTER = 3;
    private static final int MOST_ERRORS_COUNTED = 1_000;
    private static final int LONGEST_SHOWN = 400;

    /** The least severe level that reaches the user. */
    enum Level {
        INFO,
        WARN,
        ERROR,
        FATAL
    }

    private final String name;
    private final Path file;
    private final Terminal terminal;
    private final Set<String> shown = new HashSet<>();
    private final Map<String, Integer> errorCounts = new HashMap<>();
    private long shownSinceNanos = System.nanoTime();
    private boolean unwritable;
    private volatile Level level;
    private volatile String lastWords = "";

    ProcessLog(String name, Path file, Level level, Terminal terminal) {
        this.name = name;
        this.file = file;
        this.level = level;
        this.terminal = terminal;
    }

    /** Reads until the process ends. */
    void follow(Process process, Consumer<String> listener) throws IOException {
        lastWords = "";
        try (BufferedReader output = process.inputReader(UTF_8)) {
            for (String line = output.readLine(); line != null; line = output.readLine()) {
                accept(line);
                listener.accept(line);
            }
        }
    }

    void accept(String line) {
        keep(line);
        Matcher entry = ENTRY.matcher(line);
        if (!entry.matches()) {
            if (!line.isBlank() && !Character.isWhitespace(line.charAt(0))) {
                lastWords = line;
            }
            return;
        }
        Level severity = Level.valueOf(entry.group(1));
        String message = entry.group(2);
        if (severity.compareTo(Level.ERROR) >= 0) {
            lastWords = message;
        }
        if (severity.compareTo(level) >= 0
                && (!KAFKA_CHATTER.matcher(message).lookingAt() || keepsComing(severity, message))) {
            show(message);
        }
    }

    /** The last error or bare line, which is the reason when a process has just failed. */
    String lastWords() {
        return shortened(lastWords);
    }

    void showFrom(Level least) {
        level = least;
    }

    /** Moves a full file aside, replacing the one moved before. */
    static void rotate(Path file) throws IOException {
        if (Files.exists(file) && Files.size(file) > LARGEST_FILE) {
            Files.move(file, file.resolveSibling(file.getFileName() + ".1"), StandardCopyOption.REPLACE_EXISTING);
        }
    }

    /** A log that cannot be written must not stop the reading, or the process would block on its pipe. */
    private void keep(String line) {
        try {
            rotate(file);
            Files.writeString(file, line + "\n", StandardOpenOption.CREATE, StandardOpenOption.APPEND);
            unwritable = false;
        } catch (IOException e) {
            if (!unwritable) {
                terminal.say("Cannot write " + file + ": " + e.getMessage());
            }
            unwritable = true;
        }
    }

    /** An error that Kafka's client acts on again and again is one that it cannot mend. */
    private boolean keepsComing(Level severity, String message) {
        if (errorCounts.size() >= MOST_ERRORS_COUNTED) {
            errorCounts.clear();
        }
        return severity.compareTo(Level.ERROR) >= 0
                && errorCounts.merge(IDS.matcher(shortened(message)).replaceAll(""), 1, Integer::sum)
                        >= REPEATS_THAT_MATTER;
    }

    private void show(String message) {
        if (System.nanoTime() - shownSinceNanos > REPEAT_AFTER.toNanos()) {
            shown.clear();
            shownSinceNanos = System.nanoTime();
        }
        if (shown.size() < MOST_LINES_BEFORE_REPEAT
                && shown.add(NUMBERS.matcher(message).replaceAll(""))) {
            terminal.say(name + ": " + shortened(message));
        }
    }

    private static String shortened(String message) {
        return message.length() > LONGEST_SHOWN ? message.substring(0, LONGEST_SHOWN) + "..." : message;
    }
}
