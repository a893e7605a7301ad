package dev.tickweave.polling;

/** Why a source, or one feed or series of it, gave nothing. The reason is shown to users, so it holds no secret. */
public final class PollFailure extends RuntimeException {
    private static final int LONGEST_REASON = 400;

    public enum Kind {
        /** It may work in a moment, so it is tried again before the interval is up. */
        PASSING,
        /** A wrong key or id. Trying early would only spend quota. */
        LASTING,
        RATE_LIMITED,
        /** The source answered, but Kafka did not take the records. */
        BROKER
    }

    private final Kind kind;
    private final String reason;

    public PollFailure(Kind kind, String reason) {
        super(null, null, false, false);
        this.kind = kind;
        String line = reason.replaceAll("\\p{Cc}", " ");
        this.reason = line.length() > LONGEST_REASON ? line.substring(0, LONGEST_REASON) + "..." : line;
    }

    /** For an HTTP status that is no success. */
    public static PollFailure ofStatus(int status, String reason) {
        if (status == 429) {
            return new PollFailure(Kind.RATE_LIMITED, reason);
        }
        // FRED answers 423 while a series is being updated.
        return new PollFailure(status >= 500 || status == 408 || status == 423 ? Kind.PASSING : Kind.LASTING, reason);
    }

    public Kind kind() {
        return kind;
    }

    public String reason() {
        return reason;
    }

    @Override
    public String getMessage() {
        return reason;
    }
}
