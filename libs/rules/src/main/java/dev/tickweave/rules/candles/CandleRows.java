package dev.tickweave.rules.candles;

import dev.tickweave.core.candle.CandleStatus;
import dev.tickweave.core.candle.ReportedCandle;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.table.Tables;
import dev.tickweave.rules.context.AssetNews;
import dev.tickweave.rules.context.Headline;
import dev.tickweave.rules.context.MacroHistory;
import dev.tickweave.rules.task.Outbox;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * Writes candles as rows, with the news that became known in the window and the macro values known at its start. A
 * candle that is not proved whole is never written over the venue's own.
 */
public record CandleRows(
        Instrument instrument, AssetNews news, MacroHistory macro, ReportedWindows reported, Outbox outbox) {
    /** @param outranked whether trades have proved its window whole, so that it is only kept */
    void write(ReportedCandle report, boolean outranked) {
        reported.add(report);
        outbox.row(Tables.REPORTED_CANDLES, report.toRow());
        if (!outranked) {
            List<Headline> headlines = news.knownBetween(report.startMicros(), report.endMicros() - 1);
            outbox.row(
                    Tables.CANDLES,
                    report.toCandleRow(
                            headlines.size(), meanSentiment(headlines), macro.knownAt(report.startMicros())));
        }
    }

    /** Its first and last trade ids are written only if {@code numbered}; otherwise its positions are times. */
    void write(Candle candle, boolean sampled, boolean numbered) {
        if (!candle.bar.hasPrice()
                || (!candle.status.isWhole() && reported.contains(candle.width(), candle.startMicros))) {
            return;
        }
        Bar bar = candle.bar;
        List<Headline> headlines = news.knownBetween(candle.startMicros, candle.endMicros - 1);
        @Nullable
        Object[] row = {
            instrument.venue(),
            instrument.symbol(),
            candle.width().label(),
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
            candle.status.label(),
            candle.revision,
            (long) headlines.size(),
            meanSentiment(headlines),
            macro.knownAt(candle.startMicros),
            numbered ? bar.first : null,
            numbered ? bar.last : null,
            bar.lastMicros
        };
        if (candle.status == CandleStatus.OPEN) {
            outbox.formingRow(Tables.CANDLES, row);
        } else {
            outbox.row(Tables.CANDLES, row);
        }
    }

    /** Null if none of them has a score. */
    public static @Nullable Double meanSentiment(List<Headline> headlines) {
        OptionalDouble mean = headlines.stream()
                .map(Headline::sentiment)
                .filter(Objects::nonNull)
                .mapToDouble(Double::doubleValue)
                .average();
        return mean.isPresent() ? mean.getAsDouble() : null;
    }
}
