package dev.tickweave.recordings.text;

import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/** How a file is spelled, for the cases that its content leaves open. Null means "work it out". */
public record Spelling(
        @Nullable Charset encoding,
        @Nullable DateOrder dateOrder,
        @Nullable DecimalMark decimalMark) {
    public static final Spelling DETECT = new Spelling(null, null, null);

    /** Whether 01/02/2024 has the day or the month first. */
    public enum DateOrder {
        DMY,
        MDY
    }

    public enum DecimalMark {
        POINT,
        COMMA
    }
}
