package dev.tickweave.cli.pipeline;

import dev.tickweave.cli.terminal.Failure;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** Waits in short steps, and between them runs a check that throws when waiting has lost its point. */
record Waiting(Runnable check) {
    private static final Duration STEP = Duration.ofMillis(50);

    /** For work that {@link #whileRunning} has put on a thread of its own. */
    static Waiting untilInterrupted() {
        return new Waiting(() -> {
            if (Thread.currentThread().isInterrupted()) {
                throw Failure.ofRun("Interrupted");
            }
        });
    }

    static void pause(Duration length) {
        LockSupport.parkNanos(length.toNanos());
    }

    /** True once this much time has gone by. */
    static BooleanSupplier elapsed(Duration length) {
        long began = System.nanoTime();
        return () -> Duration.ofNanos(System.nanoTime() - began).compareTo(length) >= 0;
    }

    void until(BooleanSupplier condition) {
        while (!condition.getAsBoolean()) {
            check.run();
            pause(STEP);
        }
    }

    /** Runs work that may block on another thread, which is interrupted if the check throws. */
    void whileRunning(Runnable work) {
        FutureTask<Boolean> task = new FutureTask<>(work, true);
        Thread thread = new Thread(task, "pipeline-work");
        thread.setDaemon(true);
        thread.start();
        try {
            until(task::isDone);
            task.get();
        } catch (ExecutionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException(e);
        } finally {
            task.cancel(true);
        }
    }
}
