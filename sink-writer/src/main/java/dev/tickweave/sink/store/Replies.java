package dev.tickweave.sink.store;

import dev.tickweave.core.store.StoreException;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Waits for an asynchronous client on a pump's thread. */
public final class Replies {
    private Replies() {}

    /** Throws a {@link StoreException} that names the server, and has the client's failure as its cause. */
    public static <T> T await(String server, Future<T> reply, Duration patience) {
        try {
            return reply.get(patience.toMillis(), TimeUnit.MILLISECONDS);
        } catch (ExecutionException e) {
            Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
            String why = Objects.requireNonNullElse(
                    cause.getMessage(), cause.getClass().getSimpleName());
            throw new StoreException(server + " failed: " + why, cause);
        } catch (TimeoutException e) {
            throw new StoreException(server + " did not answer in " + patience.toSeconds() + " seconds", e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new StoreException("Interrupted while waiting for " + server, e);
        }
    }
}
