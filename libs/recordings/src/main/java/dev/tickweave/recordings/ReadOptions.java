package dev.tickweave.recordings;

import dev.tickweave.recordings.text.Spelling;
import org.jspecify.annotations.Nullable;

/** What a file may not say about itself. A symbol or series here outranks the file's name, but not its content. */
public record ReadOptions(@Nullable String symbol, @Nullable String series, Spelling spelling) {
    public static final ReadOptions NONE = new ReadOptions(null, null, Spelling.DETECT);
}
