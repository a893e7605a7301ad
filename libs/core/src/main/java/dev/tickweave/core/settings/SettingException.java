package dev.tickweave.core.settings;

/** A setting that is wrong. The message is one line that names it. */
public final class SettingException extends RuntimeException {
    public SettingException(String message) {
        super(message, null, false, false);
    }
}
