package dev.tickweave.fred;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** Keeps to FRED's two requests a second. Any thread may call it. */
final class RateLimit {
    private final Executor aSecondLater = CompletableFuture.delayedExecutor(1, TimeUnit.SECONDS, Runnable::run);

    private final Semaphore turns = new Semaphore(2, true);

    /** A turn ends a second after its reply, because there is no telling how late the request reached the server. */
    <T> T inTurn(Supplier<T> request) {
        turns.acquireUninterruptibly();
        try {
            return request.get();
        } finally {
            aSecondLater.execute(turns::release);
        }
    }
}
