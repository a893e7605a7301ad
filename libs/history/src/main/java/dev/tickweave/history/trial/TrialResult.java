package dev.tickweave.history.trial;

import dev.tickweave.core.alert.Alert;
import dev.tickweave.core.candle.Width;
import dev.tickweave.core.market.Instrument;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a file of rules would have raised.
 *
 * @param alerts in time order
 * @param notes how the history differs from what the enricher would have seen
 */
public record TrialResult(List<Raised> alerts, List<Tried> rules, List<String> notes) {
    public static final List<Width> HORIZONS = List.of(Width.M5, Width.H1, Width.D1);

    /**
     * An alert, and what followed.
     *
     * @param priced the instrument whose price was followed, if there is one
     * @param returns a fraction for each of {@link #HORIZONS}; NaN where the history has no price
     */
    public record Raised(Alert alert, @Nullable Instrument priced, List<Double> returns) {}

    /**
     * A rule, and how much history it was judged on.
     *
     * @param lack what the lake lacks, if the rule could not be tried
     */
    public record Tried(
            String name, long spanMicros, @Nullable String lack) {}
}
