package dev.tickweave.cli.pipeline;

import dev.tickweave.cli.terminal.Terminal;
import dev.tickweave.core.threads.RunLoop;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Supplier;

/** Replaces one process when it stops answering or working. It has a thread of its own, since a look may block. */
final class Watchdog implements AutoCloseable {
    private static final Duration INTERVAL = Duration.ofSeconds(2);

    /** A longer gap between two looks means that the command itself was paused, which is not the process's fault. */
    private static final Duration LONGEST_GAP = Duration.ofSeconds(15);

    private final String name;
    private final Supervised process;
    private final Supplier<Pulse> probe;
    private final Vitals vitals;
    private final Terminal terminal;
    private final RunLoop loop = new RunLoop();
    private Optional<Long> watched = Optional.empty();
    private long lookedNanos = System.nanoTime();
    private volatile Optional<String> trouble = Optional.empty();

    Watchdog(String name, Supervised process, Supplier<Pulse> probe, Vitals vitals, Terminal terminal) {
        this.name = name;
        this.process = process;
        this.probe = probe;
        this.vitals = vitals;
        this.terminal = terminal;
    }

    void start() {
        Thread thread = new Thread(this::watch, "watchdog-" + name);
        thread.setDaemon(true);
        thread.start();
    }

    /** What is wrong with the process now, as a sentence. */
    Optional<String> trouble() {
        return trouble.or(process::trouble);
    }

    @Override
    public void close() {
        loop.stop();
    }

    private void watch() {
        try {
            loop.run(this::look);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private Duration look() {
        Optional<Long> pid = process.pid();
        Pulse pulse = pid.isPresent() && process.isRunning() ? probe.get() : new Pulse.Excused();
        Duration gap = Duration.ofNanos(System.nanoTime() - lookedNanos);
        lookedNanos += gap.toNanos();
        if (!pid.equals(watched)) {
            watched = pid;
            vitals.restarted();
        }
        Optional<Vitals.Trouble> found = vitals.note(pulse, gap.compareTo(LONGEST_GAP) > 0 ? INTERVAL : gap);
        if (!loop.isStopped()) {
            found.ifPresent(what -> act(what, pid.orElseThrow()));
        }
        trouble = found.map(what -> name + " " + what.what());
        return INTERVAL;
    }

    private void act(Vitals.Trouble found, long pid) {
        String sentence = name + " " + found.what();
        if (found.remedy() != Vitals.Remedy.WAIT) {
            process.replace(pid, sentence, found.remedy() == Vitals.Remedy.GIVE_UP);
        } else if (trouble.isEmpty()) {
            terminal.say(sentence);
        }
    }
}
