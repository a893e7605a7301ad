package dev.tickweave.recordings.macro;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tickweave.core.json.Fields;
import dev.tickweave.core.macro.Frequency;
import dev.tickweave.core.macro.MacroValue;
import dev.tickweave.core.refusal.Refusal;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a {@code series/observations} reply. A row's {@code realtime_start} is a release day only when the
 * requested window began earlier; otherwise FRED has clipped it to the window, which by default is just today.
 */
public final class FredReply {
    public static final String ROWS = "observations";
    public static final String REALTIME_START = "realtime_start";
    public static final String REALTIME_END = "realtime_end";
    /** In a saved row, a day that can only be a release day, as in ALFRED's download by real-time period. */
    public static final String RELEASED = "released";

    private final Series series;
    private final @Nullable LocalDate windowStart;
    private final boolean oneDay;
    private long missing;

    /** Reads the window from {@code reply}, or from its rows where they were saved without one. */
    public FredReply(String indicator, JsonNode reply, Consumer<MacroValue> out) {
        Fields window = new Fields(reply);
        series = new Series(Units.seriesIn(indicator, window.optionalText("units")), out);
        if (window.has(REALTIME_START)) {
            windowStart = Observation.day(REALTIME_START, window.text(REALTIME_START));
            oneDay = window.text(REALTIME_START).equals(window.optionalText(REALTIME_END));
        } else {
            windowStart = null;
            oneDay = reply.path(ROWS)
                            .valueStream()
                            .flatMap(row -> Stream.of(row.get(REALTIME_START), row.get(REALTIME_END)))
                            .filter(Objects::nonNull)
                            .distinct()
                            .count()
                    <= 1;
        }
    }

    public static List<MacroValue> read(String indicator, JsonNode reply) {
        if (!reply.path(ROWS).isArray()) {
            throw Fields.missing(ROWS);
        }
        List<MacroValue> values = new ArrayList<>();
        FredReply rows = new FredReply(indicator, reply, values::add);
        reply.path(ROWS).forEach(rows::add);
        rows.finish();
        return values;
    }

    /** What an error body says, in either version of the API. */
    public static Optional<String> error(JsonNode reply) {
        JsonNode message = reply.has("error_code") ? reply.path("error_message") : reply.path("message");
        return message.isTextual() && !reply.has(ROWS) ? Optional.of(message.asText()) : Optional.empty();
    }

    public void add(JsonNode row) {
        Fields fields = new Fields(row);
        LocalDate date = Observation.day("date", fields.text("date"));
        if (!row.has("value")) {
            throw Refusal.MISSING_FIELD.because("value is missing; ask FRED for output_type 1 or 4");
        }
        if (Observation.isMissing(fields.optionalText("value"))) {
            missing++;
            return;
        }
        BigDecimal value = fields.decimal("value");
        if (fields.has("frequency")) {
            series.stated(Frequency.parse(fields.text("frequency")));
        }
        if (fields.has(RELEASED)) {
            series.add(new Observation(date, value, Observation.day(RELEASED, fields.text(RELEASED)), null));
            return;
        }
        if (oneDay || !fields.has(REALTIME_START)) {
            series.add(new Observation(date, value, null, null));
            return;
        }
        LocalDate start = Observation.day(REALTIME_START, fields.text(REALTIME_START));
        boolean clipped = windowStart != null && !start.isAfter(windowStart);
        series.add(clipped ? new Observation(date, value, null, start) : new Observation(date, value, start, null));
    }

    /** Passes on what was held back, and says how many rows had no value. */
    public long finish() {
        series.flush();
        return missing;
    }
}
