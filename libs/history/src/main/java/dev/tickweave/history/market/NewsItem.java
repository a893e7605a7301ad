package dev.tickweave.history.market;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A stored headline.
 *
 * @param sentiment NaN where it has no score
 * @param storyId shared by headlines that report the same thing
 */
public record NewsItem(
        long knownMicros,
        double sentiment,
        String title,
        String source,
        List<String> assets,
        @Nullable String storyId) {}
