package dev.tickweave.venues.protocol;

import dev.tickweave.core.refusal.RefusedException;

/** A venue's protocol on one socket. Only the feed's thread calls it. */
public interface Conversation {
    /** Handles a text frame, or throws a {@link RefusedException} to make it a dead letter. */
    void receive(String frame, long receivedMicros);

    /** Called several times a second. */
    default void timePassed(long nowMicros) {}
}
