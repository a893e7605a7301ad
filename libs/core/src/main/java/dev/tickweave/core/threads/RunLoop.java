package dev.tickweave.core.threads;

import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Repeats a duty cycle until it is stopped. One thread calls {@link #run}; any thread may stop it. */
public final class RunLoop {
    /** One round of work, short enough that a stop is noticed soon. */
    @FunctionalInterface
    public interface DutyCycle {
        /** Returns how long to rest before the next round. */
        Duration run() throws InterruptedException;
    }

    private final CountDownLatch stopped = new CountDownLatch(1);

    /** Returns once stopped. A rest ends at once then, but a round is never cut short. */
    public void run(DutyCycle cycle) throws InterruptedException {
        Duration rest = Duration.ZERO;
        while (!stopped.await(rest.toNanos(), TimeUnit.NANOSECONDS)) {
            rest = cycle.run();
        }
    }

    public void stop() {
        stopped.countDown();
    }

    public boolean isStopped() {
        return stopped.getCount() == 0;
    }
}
