package dev.tickweave.core.store;

import org.jspecify.annotations.Nullable;

/** The store is down, or failed a call. The message is one line for the user, with no secret in it. */
public class StoreException extends RuntimeException {
    public StoreException(String message) {
        super(message);
    }

    public StoreException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
