package dev.tickweave.recordings;

/** A file that cannot be read. The message is one line: the file, the line, the value and what to do. */
public final class UnreadableFileException extends RuntimeException {
    /** A {@code line} of zero blames the whole file. */
    public UnreadableFileException(String file, long line, String reason) {
        super(
                (file + (line > 0 ? " line " + line : "") + ": " + reason).replaceAll("\\p{Cc}", " "),
                null,
                false,
                false);
    }
}
