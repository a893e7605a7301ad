package dev.tickweave.core.kafka;

import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/** The broker cannot be reached, or refuses something we need. The message is one line for the user. */
public final class BrokerException extends RuntimeException {
    public BrokerException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }

    /** Waits for an admin or producer call, and on failure says what was being done. */
    public static <T> T await(String doing, Future<T> call) {
        try {
            return call.get();
        } catch (ExecutionException e) {
            Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
            throw new BrokerException("Kafka failed while " + doing + ": " + cause.getMessage(), cause);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new BrokerException("Interrupted while " + doing, e);
        }
    }
}
