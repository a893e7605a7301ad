package dev.tickweave.recordings.news;

/** A document that is no readable RSS or Atom feed. */
public final class BadFeedException extends RuntimeException {
    private final long line;
    private final String reason;

    BadFeedException(long line, String reason) {
        super("line " + line + ": " + reason, null, false, false);
        this.line = line;
        this.reason = reason;
    }

    public long line() {
        return line;
    }

    public String reason() {
        return reason;
    }
}
