package dev.tickweave.polling;

import dev.tickweave.core.table.SourceStatus;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What a poll came to.
 *
 * @param answered whether any part of the source gave a usable reply
 * @param newestMicros the time of the newest thing it holds
 * @param remark what the user should know although nothing failed
 */
public record Outcome(
        boolean answered,
        long records,
        @Nullable Long newestMicros,
        List<PollFailure> failures,
        @Nullable String remark) {
    private static final int LONGEST_DETAIL = 1_000;

    static Outcome failed(PollFailure failure) {
        return new Outcome(false, 0, null, List.of(failure), null);
    }

    /** Whether any part failed in a way that may pass. */
    public boolean isWorthRetrying() {
        return failures.stream().anyMatch(failure -> failure.kind() != PollFailure.Kind.LASTING);
    }

    public SourceStatus.State state() {
        if (failures.isEmpty()) {
            return SourceStatus.State.UP;
        }
        // A spent quota is the source working as sold, and it mends itself.
        return answered || failures.stream().allMatch(failure -> failure.kind() == PollFailure.Kind.RATE_LIMITED)
                ? SourceStatus.State.DEGRADED
                : SourceStatus.State.DOWN;
    }

    public @Nullable String detail() {
        if (failures.isEmpty()) {
            return remark;
        }
        String all = failures.stream().map(PollFailure::reason).collect(Collectors.joining("; "));
        return all.length() > LONGEST_DETAIL ? all.substring(0, LONGEST_DETAIL) + "..." : all;
    }
}
