package dev.tickweave.rules.candles;

import dev.tickweave.core.json.Labels;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.table.Tables;
import dev.tickweave.core.time.Micros;
import dev.tickweave.rules.context.AssetNews;
import dev.tickweave.rules.context.Headline;
import dev.tickweave.rules.context.MacroHistory;
import dev.tickweave.rules.task.Outbox;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** Writes candles as rows, with the news that became known in the window and the macro values known at its start. */
public record CandleRows(Instrument instrument, AssetNews news, MacroHistory macro, Outbox outbox) {
    void write(Candle candle, boolean sampled) {
        Bar bar = candle.bar;
        List<Headline> headlines = news.knownBetween(candle.startMicros, candle.endMicros - 1);
        OptionalDouble sentiment = headlines.stream()
                .map(Headline::sentiment)
                .filter(Objects::nonNull)
                .mapToDouble(Double::doubleValue)
                .average();
        @Nullable
        Object[] row = {
            instrument.venue(),
            instrument.symbol(),
            (candle.endMicros - candle.startMicros) / Micros.MINUTE + "m",
            candle.startMicros,
            candle.endMicros,
            bar.open,
            bar.high,
            bar.low,
            bar.close,
            sampled ? null : bar.volume,
            sampled ? null : bar.quoteVolume,
            sampled || !bar.sided ? null : bar.takerBuyVolume,
            bar.count,
            sampled ? null : bar.vwap(),
            bar.averagePrice(),
            Labels.of(candle.status),
            candle.revision,
            (long) headlines.size(),
            sentiment.isPresent() ? sentiment.getAsDouble() : null,
            macro.knownAt(candle.startMicros),
            sampled ? null : bar.first,
            sampled ? null : bar.last,
            bar.lastMicros
        };
        if (candle.status == CandleStatus.OPEN) {
            outbox.formingRow(Tables.CANDLES, row);
        } else {
            outbox.row(Tables.CANDLES, row);
        }
    }
}
