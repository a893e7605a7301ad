package dev.tickweave.cli.pipeline;

import dev.tickweave.cli.terminal.Failure;
import dev.tickweave.core.store.StoreException;
import dev.tickweave.core.threads.RunLoop;
import dev.tickweave.history.edits.Edit;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileLock;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Decides when a pipeline's enricher and sink-writer run. They stop while a command edits the stores, and ingesters go
 * on recording meanwhile. They never start on state that an unfinished edit, or a lost broker, has left wrong. Any
 * thread may call it.
 */
final class EditWatch implements Closeable {
    private static final Duration INTERVAL = Duration.ofMillis(200);

    /** The enricher and sink-writer. */
    interface Writers {
        /** Starts each that is not running. */
        void start();

        /** Stops the enricher, has all that it ever wrote stored, and stops sink-writer. */
        void stop();
    }

    private enum State {
        NEW,
        RUNNING,
        /** Asked to stop, but a store has yet to take all that the enricher wrote. */
        STOPPING,
        STOPPED
    }

    private final EditLocks locks;
    private final Writers writers;
    private final EditRun run;
    private final RunLoop loop = new RunLoop();

    /** Whether an earlier command left an edit unfinished. This command's own comes in its turn. */
    private final boolean inherited;

    private volatile State state = State.NEW;
    private volatile @Nullable RuntimeException failure;
    private @Nullable FileLock stagesLock;

    EditWatch(Writers writers, EditRun run) throws IOException {
        this.inherited = !run.begun().isEmpty();
        this.locks = new EditLocks(run.folder());
        this.writers = writers;
        this.run = run;
    }

    /** From now on, makes way for each edit and resumes after it, on a thread of its own. */
    void attend() {
        Thread thread = new Thread(this::watch, "edits");
        thread.setDaemon(true);
        thread.start();
    }

    /** Ends {@link #attend}, and says whether the writers are left running. */
    boolean stopAttending() {
        loop.stop();
        return state == State.RUNNING;
    }

    /** Throws what kept the writers from starting again. */
    void check() {
        RuntimeException last = failure;
        if (last != null) {
            throw last;
        }
    }

    /** Stops the writers if an edit is waiting. Quick otherwise. */
    synchronized void yieldToEdit() {
        if (state != State.STOPPED && !whileNoEdit(() -> {})) {
            stopWriters();
        }
    }

    /** Starts the writers unless they run or an edit does, and says whether they run now. */
    synchronized boolean resume() {
        return state == State.RUNNING || whileNoEdit(this::start);
    }

    @Override
    public void close() throws IOException {
        loop.stop();
        locks.close();
    }

    private void watch() {
        try {
            loop.run(() -> {
                try {
                    yieldToEdit();
                } catch (Failure e) {
                    run.terminal().say("An edit is waiting. " + e.getMessage());
                }
                resume();
                return INTERVAL;
            });
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (RuntimeException e) {
            failure = e;
        }
    }

    private void start() {
        Optional<String> lost = state == State.NEW ? run.whyLogIsNotTheLakes() : Optional.empty();
        if (lost.isPresent()) {
            run.terminal().say(lost.get() + ". Taking up the enricher's state from the lake");
            run.requireNoOtherEnricher("repair");
            run.beginRepair();
            finishBegun();
        } else if ((state != State.NEW || inherited) && !run.begun().isEmpty()) {
            run.begun()
                    .forEach(entry ->
                            run.terminal().say("Finishing the " + entry.edit().command() + " that was cut short"));
            finishBegun();
        }
        stagesLock = stagesLock == null ? locks.tryStages().orElseThrow() : stagesLock;
        writers.start();
        state = State.RUNNING;
    }

    private void finishBegun() {
        try {
            stopWriters();
            run.finishAll().sayTo(run.terminal());
        } catch (StoreException | Failure e) {
            // A join leaves the instruments' state alone, so it need not hold up the recording.
            if (!run.begun().stream().allMatch(entry -> entry.edit() instanceof Edit.Join)) {
                throw e;
            }
            run.terminal().say(e.getMessage() + ". Going on; run tickweave rejoin later");
        }
    }

    private void stopWriters() {
        if (state != State.STOPPED) {
            state = State.STOPPING;
            writers.stop();
            state = State.STOPPED;
            Optional.ofNullable(stagesLock).ifPresent(EditWatch::release);
            stagesLock = null;
        }
    }

    private boolean whileNoEdit(Runnable work) {
        Optional<FileLock> lock = locks.tryEdit();
        try {
            lock.ifPresent(unused -> work.run());
        } finally {
            lock.ifPresent(EditWatch::release);
        }
        return lock.isPresent();
    }

    private static void release(FileLock lock) {
        try {
            if (lock.isValid()) {
                lock.release();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
