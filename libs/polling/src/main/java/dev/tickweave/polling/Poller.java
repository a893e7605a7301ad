package dev.tickweave.polling;

import java.time.Duration;

/** One outside source. Its polls never overlap, and what it remembers between them only saves requests. */
public interface Poller {
    /** Its name in the {@code sources} table and in metrics. */
    String name();

    Duration interval();

    /** Whether the poll after a partial failure asks only for the parts that failed, and so costs little. */
    default boolean retriesOnlyWhatFailed() {
        return false;
    }

    /** Fetches what the source has now, and sends it. A fault of the source belongs in the outcome. */
    Outcome poll(RecordSender sender);
}
