package dev.tickweave.embedded;

import java.io.File;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/**
 * Starts a process that Ctrl-C does not reach, so that its parent decides the order of shutdown, and that never outlives
 * its parent, even one that is killed outright.
 */
public final class Tether {
    /** Blocks on a pipe from the parent. The system closes that pipe however the parent ends. */
    private static final String WATCH = "read -r line; kill -\"$1\" \"$2\"";

    private Tether() {}

    /** Starts {@code builder}'s command; {@code signal}, such as KILL, is what it gets when this process is gone. */
    public static Process start(ProcessBuilder builder, String signal) throws IOException {
        List<String> command = builder.command();
        Process process = builder.command(inOwnGroup(command)).start();
        builder.command(command);
        Process watcher = new ProcessBuilder(
                        inOwnGroup(List.of("sh", "-c", WATCH, "tickweave-tether", signal, "" + process.pid())))
                .redirectOutput(Redirect.DISCARD)
                .redirectError(Redirect.DISCARD)
                .start();
        var unused = process.onExit().thenRun(watcher::destroyForcibly);
        return process;
    }

    /** The program of this name on PATH. */
    public static Optional<Path> onPath(String program) {
        return Arrays.stream(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator))
                .map(folder -> Path.of(folder, program))
                .filter(file -> Files.isRegularFile(file) && Files.isExecutable(file))
                .findFirst();
    }

    /** Runs a short command, and says whether it exited with 0. */
    public static boolean succeeds(String... command) {
        try {
            Process process = new ProcessBuilder(command)
                    .redirectOutput(Redirect.DISCARD)
                    .redirectError(Redirect.DISCARD)
                    .start();
            return process.onExit().join().exitValue() == 0;
        } catch (IOException e) {
            return false;
        }
    }

    /** Sends a signal that Java has no method for, such as INT or STOP, and says whether the process was there. */
    public static boolean signal(String signal, long pid) {
        return succeeds("sh", "-c", "kill -\"$1\" \"$2\"", "sh", signal, Long.toString(pid));
    }

    /** Waits for the process to end, and kills it if that takes longer than {@code patience}. */
    public static void awaitExit(Process process, Duration patience) {
        process.onExit()
                .completeOnTimeout(process, patience.toMillis(), TimeUnit.MILLISECONDS)
                .join();
        process.destroyForcibly().onExit().join();
    }

    /** Linux has setsid and macOS has Perl. Both replace themselves with the command, which keeps the process id. */
    private static List<String> inOwnGroup(List<String> command) {
        List<String> wrapped = new ArrayList<>();
        if (onPath("setsid").isPresent()) {
            wrapped.add("setsid");
        } else if (onPath("perl").isPresent()) {
            wrapped.addAll(List.of("perl", "-e", "setpgrp; exec {$ARGV[0]} @ARGV or die \"$ARGV[0]: $!\""));
        }
        wrapped.addAll(command);
        return wrapped;
    }
}
