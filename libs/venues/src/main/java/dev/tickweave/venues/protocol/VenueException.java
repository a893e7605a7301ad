package dev.tickweave.venues.protocol;

import java.util.Objects;

/** A venue gave no usable answer. The message is one line for the user. */
public final class VenueException extends RuntimeException {
    private final String reason;
    private final boolean permanent;

    private VenueException(String reason, boolean permanent) {
        super(reason, null, false, false);
        this.reason = reason;
        this.permanent = permanent;
    }

    /** Asking again later may work. */
    public static VenueException passing(String reason) {
        return new VenueException(reason, false);
    }

    /** The venue itself says that it does not have what was asked for. */
    public static VenueException permanent(String reason) {
        return new VenueException(reason, true);
    }

    /** The innermost cause of a client library's failure, which is the one that means something to a user. */
    public static String describe(Throwable failure) {
        Throwable cause = failure;
        while (cause.getCause() != null) {
            cause = cause.getCause();
        }
        return Objects.requireNonNullElse(cause.getMessage(), cause.getClass().getSimpleName());
    }

    public String reason() {
        return reason;
    }

    public boolean isPermanent() {
        return permanent;
    }
}
