package dev.tickweave.recordings.macro;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tickweave.core.json.Fields;
import dev.tickweave.core.macro.MacroValue;
import dev.tickweave.core.refusal.Refusal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/** Reads every page of a {@code series/observations} request. FRED gives at most 100,000 rows in one. */
public final class FredPages {
    private static final int MOST_ROWS = 500_000;

    private FredPages() {}

    /** All the values, or a refusal: never a part of them. {@code pageAt} makes the request with this offset. */
    public static List<MacroValue> read(String series, IntFunction<JsonNode> pageAt) {
        List<MacroValue> values = new ArrayList<>();
        JsonNode page = pageAt.apply(0);
        FredReply reader = new FredReply(series, page, values::add);
        for (int offset = 0; ; page = pageAt.apply(offset)) {
            JsonNode rows = page.path(FredReply.ROWS);
            long count = page.path("count").asLong();
            if (!rows.isArray()) {
                throw Fields.missing(FredReply.ROWS);
            }
            if (count > MOST_ROWS) {
                throw Refusal.TOO_LARGE.because(
                        "it has " + count + " rows, past the limit of " + MOST_ROWS + "; ask for less history");
            }
            if (page.path("offset").asInt(offset) != offset || (rows.isEmpty() && offset < count)) {
                throw Refusal.BAD_VALUE.because("its pages stop at row " + offset + " of " + count);
            }
            rows.forEach(reader::add);
            offset += rows.size();
            if (offset >= count) {
                reader.finish();
                return values;
            }
        }
    }
}
