package dev.tickweave.history.backfill;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tickweave.core.candle.Width;
import dev.tickweave.core.json.Labels;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.venues.backfill.Dataset;
import java.net.URLEncoder;

/** One instrument's history over {@code [from, to)}. The width matters only for candles. */
public record BackfillRequest(Instrument instrument, Dataset dataset, Width width, long fromMicros, long toMicros) {
    /** Such as {@code BTCUSDT 1m candles}. */
    public String label() {
        return instrument.symbol() + ' ' + (dataset == Dataset.CANDLES ? width.label() + ' ' : "") + Labels.of(dataset);
    }

    /** Names the request's files in the folder. */
    String fileName() {
        return URLEncoder.encode(instrument.venue() + ' ' + label(), UTF_8);
    }
}
