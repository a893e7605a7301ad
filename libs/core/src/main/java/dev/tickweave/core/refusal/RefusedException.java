package dev.tickweave.core.refusal;

/** A record that cannot be accepted. The message is for the user, so it carries no stack trace. */
public final class RefusedException extends RuntimeException {
    private static final int QUOTED_CHARS = 60;

    private final Refusal refusal;
    private final String reason;

    RefusedException(Refusal refusal, String reason) {
        super(reason, null, false, false);
        this.refusal = refusal;
        this.reason = reason;
    }

    public Refusal refusal() {
        return refusal;
    }

    public String reason() {
        return reason;
    }

    /** Quotes a user's value for a one-line message, shortened and without control characters. */
    public static String quote(String value) {
        String shown = value.length() > QUOTED_CHARS ? value.substring(0, QUOTED_CHARS) + "..." : value;
        return '"' + shown.replaceAll("\\p{Cntrl}", " ") + '"';
    }
}
