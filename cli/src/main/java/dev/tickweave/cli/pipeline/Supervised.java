package dev.tickweave.cli.pipeline;

import dev.tickweave.cli.terminal.Failure;
import dev.tickweave.cli.terminal.Terminal;
import dev.tickweave.embedded.Tether;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Keeps one process running, from a thread of its own. Any thread may call its methods. */
final class Supervised {
    private static final int BAD_SETTING = 2;
    /** A process ended by a signal exits with this plus the signal's number. */
    private static final int SIGNALLED = 128;
    /** INT, KILL and TERM come from outside, so they say nothing about the process's own health. */
    private static final Set<Integer> KILLING_SIGNALS = Set.of(2, 9, 15);

    private static final int KILLED = SIGNALLED + 9;

    private static final int CRASHES_THAT_MEAN_BROKEN = 3;
    private static final int CRASHES_THAT_MEAN_HOPELESS = 10;
    private static final int CRASHES_PER_REMINDER = 10;
    private static final Duration STEADY_AFTER = Duration.ofMinutes(1);

    /** A process may take long to fill its memory, and still do so at every start. */
    private static final Duration STEADY_IN_MEMORY_AFTER = Duration.ofMinutes(15);

    private static final Duration PAUSE_PER_CRASH = Duration.ofSeconds(1);
    private static final int LONGEST_PAUSES = 5;
    private static final Duration STOP_PATIENCE = Duration.ofSeconds(15);

    /** The process to be kept running. */
    interface Child {
        Process start() throws IOException;

        /** Attends to the process while it runs. */
        void follow(Process process) throws IOException;

        /** Why it last failed, or an empty string. */
        String lastWords();

        default void askToStop(Process process) {
            // Process.destroy would also close the pipe that carries its last lines.
            process.toHandle().destroy();
        }

        /** Whether exit code 2 means a wrong setting, which another start would not cure. */
        default boolean checksSettings() {
            return false;
        }

        /** Whether exit code 0 means that it has run out of work. */
        default boolean mayIdle() {
            return false;
        }

        /** A count that rises when the kernel kills for memory. */
        default long memoryKills() {
            return MemoryKills.count();
        }
    }

    private final String name;
    private final Child child;
    private final Path log;
    private final Terminal terminal;
    private final Runnable onChange;
    private final Semaphore nudge = new Semaphore(0);
    private final CompletableFuture<Boolean> ended = new CompletableFuture<>();
    private volatile @Nullable Process process;
    private volatile @Nullable Failure failure;
    private volatile boolean idle;
    private volatile boolean stopping;
    private volatile boolean hopeless;
    private volatile @Nullable Process replaced;
    private volatile long beganNanos = System.nanoTime();
    private volatile @Nullable String lastCrash;
    private int crashes;
    private int kills;

    /** {@code onChange} is told whenever there is a new process, or the process has gone idle. */
    Supervised(String name, Child child, Path log, Terminal terminal, Runnable onChange) {
        this.name = name;
        this.child = child;
        this.log = log;
        this.terminal = terminal;
        this.onChange = onChange;
    }

    void start() {
        Thread thread = new Thread(this::supervise, name);
        thread.setDaemon(true);
        thread.start();
    }

    /** Empty before its first start, while it is idle, and once it is stopped. */
    Optional<Long> pid() {
        return Optional.ofNullable(process).filter(last -> !idle && !stopping).map(Process::pid);
    }

    boolean isStopped() {
        return stopping;
    }

    boolean isIdle() {
        return idle;
    }

    /** Present once it has refused a setting, and while it fails again and again. */
    Optional<Failure> failure() {
        return Optional.ofNullable(failure);
    }

    /** Whether another start is past hoping for. Its {@link #failure} then says why. */
    boolean isHopeless() {
        return hopeless;
    }

    boolean isRunning() {
        return !stopping
                && Optional.ofNullable(process).filter(Process::isAlive).isPresent();
    }

    /** Its last crash, until a process has run steadily. */
    Optional<String> trouble() {
        return Optional.ofNullable(lastCrash).filter(crash -> !idle && age().compareTo(STEADY_AFTER) < 0);
    }

    /** Kills the process of this id, which is stuck, so that another is started. */
    synchronized void replace(long pid, String why, boolean giveUp) {
        Process stuck = process;
        if (stuck == null || stuck.pid() != pid || stopping) {
            return;
        }
        if (giveUp) {
            failure = Failure.ofRun(why + ", though it was replaced twice" + lastWords() + " (see " + log + ")");
            hopeless = true;
        } else {
            terminal.say(why + "; replacing it");
        }
        replaced = stuck;
        // Those that it started may be stuck too, and PostgreSQL does not start while one is left.
        stuck.descendants().forEach(ProcessHandle::destroyForcibly);
        stuck.toHandle().destroyForcibly();
    }

    synchronized void wake() {
        if (idle) {
            idle = false;
            nudge.release();
        }
    }

    /** Stops these together, and returns once all are gone. Each must have been started. */
    static void stop(Collection<Supervised> all) {
        all.forEach(Supervised::askToStop);
        for (Supervised one : all) {
            Optional.ofNullable(one.process).ifPresent(last -> Tether.awaitExit(last, STOP_PATIENCE));
            one.ended
                    .completeOnTimeout(false, STOP_PATIENCE.toSeconds(), TimeUnit.SECONDS)
                    .join();
        }
    }

    private synchronized void askToStop() {
        stopping = true;
        nudge.release();
        Optional.ofNullable(process).filter(Process::isAlive).ifPresent(child::askToStop);
    }

    private void supervise() {
        try {
            while (!stopping) {
                runOnce();
            }
        } catch (InterruptedException | RuntimeException e) {
            failure = Failure.ofRun(name + " is no longer supervised: " + e);
        } finally {
            ended.complete(true);
        }
    }

    private void runOnce() throws InterruptedException {
        beganNanos = System.nanoTime();
        long memoryKills = child.memoryKills();
        try {
            Process started = child.start();
            adopt(started);
            child.follow(started);
            int code = started.waitFor();
            boolean killedForMemory = code == KILLED && child.memoryKills() > memoryKills;
            boolean outOfMemory = killedForMemory || child.lastWords().contains("OutOfMemoryError");
            if (age().compareTo(outOfMemory ? STEADY_IN_MEMORY_AFTER : STEADY_AFTER) > 0) {
                crashes = 0;
                kills = 0;
                lastCrash = null;
            }
            if (stopping || started.equals(replaced)) {
                return;
            }
            if (killedForMemory) {
                crashed(name + " was killed by the system for lack of memory");
            } else {
                exited(code);
            }
        } catch (IOException | UncheckedIOException e) {
            Optional.ofNullable(process).ifPresent(last -> Tether.awaitExit(last, Duration.ZERO));
            if (!stopping) {
                crashed(name + " could not be run: " + e.getMessage());
            }
        }
    }

    private void adopt(Process started) {
        synchronized (this) {
            process = started;
            if (stopping) {
                child.askToStop(started);
            }
        }
        onChange.run();
    }

    private void exited(int code) throws InterruptedException {
        if (code == 0 && child.mayIdle()) {
            crashes = 0;
            failure = null;
            terminal.say(name + " is idle; it starts again when there is work");
            idle = true;
            onChange.run();
            nudge.acquire();
        } else if (code == BAD_SETTING && child.checksSettings()) {
            failure = Failure.ofUsage(name + ": " + child.lastWords());
            stopping = true;
        } else if (KILLING_SIGNALS.contains(code - SIGNALLED)) {
            terminal.say(name + " was ended by signal " + (code - SIGNALLED) + "; starting it again");
            pause(++kills - CRASHES_THAT_MEAN_BROKEN);
        } else {
            crashed(name + " exited with code " + code + lastWords() + " (see " + log + ")");
        }
    }

    private void crashed(String what) throws InterruptedException {
        if (++crashes >= CRASHES_THAT_MEAN_BROKEN) {
            failure = Failure.ofRun(what);
        }
        hopeless |= crashes >= CRASHES_THAT_MEAN_HOPELESS;
        beganNanos = System.nanoTime();
        lastCrash = what;
        if (crashes < CRASHES_THAT_MEAN_BROKEN || crashes % CRASHES_PER_REMINDER == 0) {
            terminal.say(what + "; starting it again");
        }
        pause(crashes - 1);
    }

    private void pause(int steps) throws InterruptedException {
        long millis = Math.min(steps, LONGEST_PAUSES) * PAUSE_PER_CRASH.toMillis();
        boolean unused = nudge.tryAcquire(millis, TimeUnit.MILLISECONDS);
    }

    private String lastWords() {
        return child.lastWords().isEmpty() ? "" : ": " + child.lastWords();
    }

    private Duration age() {
        return Duration.ofNanos(System.nanoTime() - beganNanos);
    }
}
