package dev.tickweave.core.table;

import dev.tickweave.core.json.Labels;
import org.jspecify.annotations.Nullable;

/**
 * How one source is doing. Ingesters publish it straight to the topic of {@link Tables#SOURCES}.
 *
 * @param sinceMicros when it entered this state
 * @param detail why, in words for the user and with no secret in them
 * @param delayMillis how long after its own time the last event reached us
 */
public record SourceStatus(
        String source,
        State state,
        long sinceMicros,
        @Nullable String detail,
        @Nullable Long lastEventMicros,
        @Nullable Long delayMillis,
        long updatedMicros) {
    public enum State {
        CONNECTING,
        UP,
        /** Working, but with something to say: a rejected symbol, a fallback host, a spent quota. */
        DEGRADED,
        DOWN,
        STOPPED
    }

    /** As a batch of one row of {@link Tables#SOURCES}. */
    public byte[] toBatch() {
        return new RowBatchBuilder(Tables.SOURCES)
                .add(source, Labels.of(state), sinceMicros, detail, lastEventMicros, delayMillis, updatedMicros)
                .toBytes();
    }
}
