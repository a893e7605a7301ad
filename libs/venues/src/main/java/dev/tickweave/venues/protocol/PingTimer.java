package dev.tickweave.venues.protocol;

import dev.tickweave.core.time.Micros;
import java.time.Duration;

/** Sends a venue's own keep-alive at a steady pace. Used by the feed's thread. */
public final class PingTimer {
    private final FeedListener listener;
    private final String frame;
    private final long everyMicros;
    private long sentMicros;

    public PingTimer(FeedListener listener, String frame, Duration every, long nowMicros) {
        this.listener = listener;
        this.frame = frame;
        this.everyMicros = Micros.of(every);
        this.sentMicros = nowMicros;
    }

    public void timePassed(long nowMicros) {
        if (nowMicros - sentMicros >= everyMicros) {
            sentMicros = nowMicros;
            listener.send(frame);
        }
    }
}
