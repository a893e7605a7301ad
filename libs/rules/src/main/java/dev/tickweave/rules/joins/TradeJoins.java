package dev.tickweave.rules.joins;

import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.Side;
import dev.tickweave.core.market.Trade;
import dev.tickweave.core.table.Tables;
import dev.tickweave.core.time.Micros;
import dev.tickweave.rules.context.AssetNews;
import dev.tickweave.rules.context.Headline;
import dev.tickweave.rules.context.MacroHistory;
import dev.tickweave.rules.task.Outbox;
import java.math.BigDecimal;

/** Writes each new trade of one instrument to {@code enriched_trades} and {@code trade_news_pairs}. */
public record TradeJoins(AssetNews news, MacroHistory macro, Outbox outbox) {
    /** A pair's trade and publication lie at most this far apart. */
    public static final long PAIR_SPAN = 5 * Micros.MINUTE;

    public void write(Trade trade) {
        long time = trade.timeMicros();
        long minute = Micros.floor(time, Micros.MINUTE);
        Headline known = news.latestKnownAt(time);
        Side side = trade.side();
        outbox.row(
                Tables.ENRICHED_TRADES,
                trade.instrument().symbol(),
                trade.price(),
                trade.quantity(),
                time,
                known == null ? null : known.title(),
                known == null ? null : known.sentiment(),
                known == null ? null : known.publishedMicros(),
                minute,
                minute + Micros.MINUTE,
                trade.instrument().venue(),
                trade.id(),
                side == null ? null : side.label(),
                known == null ? null : known.id(),
                macro.knownAt(time),
                trade.count(),
                trade.venueId(),
                trade.idKind().label(),
                trade.priced());
        for (Headline near : news.publishedBetween(time - PAIR_SPAN, time + PAIR_SPAN)) {
            writePair(outbox, trade.instrument(), trade.id(), time, trade.price(), trade.quantity(), near);
        }
    }

    static void writePair(
            Outbox outbox,
            Instrument instrument,
            long id,
            long timeMicros,
            BigDecimal price,
            BigDecimal quantity,
            Headline headline) {
        outbox.row(
                Tables.TRADE_NEWS_PAIRS,
                instrument.venue(),
                instrument.symbol(),
                id,
                timeMicros,
                price,
                quantity,
                headline.id(),
                headline.title(),
                headline.sentiment(),
                headline.publishedMicros());
    }
}
