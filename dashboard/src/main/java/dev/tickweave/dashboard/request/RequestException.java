package dev.tickweave.dashboard.request;

/** A request that cannot be answered as asked. */
public final class RequestException extends RuntimeException {
    private final int status;
    private final String reason;

    private RequestException(int status, String reason) {
        super(reason, null, false, false);
        this.status = status;
        this.reason = reason;
    }

    /** The reason starts with the parameter's name. */
    public static RequestException bad(String reason) {
        return new RequestException(400, reason);
    }

    public static RequestException notFound(String reason) {
        return new RequestException(404, reason);
    }

    public static RequestException busy(String reason) {
        return new RequestException(503, reason);
    }

    public int status() {
        return status;
    }

    public String reason() {
        return reason;
    }
}
