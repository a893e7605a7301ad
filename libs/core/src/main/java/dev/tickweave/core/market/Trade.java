package dev.tickweave.core.market;

import dev.tickweave.core.refusal.Refusal;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/**
 * One trade, or an aggregate of several that share a price and a side.
 *
 * @param lastId above {@code id} only for an aggregate of consecutive ids
 * @param quantity in the base asset
 * @param side the aggressor's, or null where the producer did not say
 * @param count how many fills this stands for
 * @param idText the venue's own id, where that is not simply the digits of {@code id}
 * @param priced false for a print that uses an id but says nothing of the market's price, as an insurance fund's does.
 *     Only such a print may have a price and quantity of zero.
 */
public record Trade(
        Instrument instrument,
        long id,
        long lastId,
        BigDecimal price,
        BigDecimal quantity,
        @Nullable Side side,
        long timeMicros,
        Origin origin,
        IdKind idKind,
        long count,
        @Nullable String idText,
        boolean priced)
        implements Tick {
    private static final long MAX_AGGREGATE = 1_000_000;
    private static final int LONGEST_ID = 128;

    public Trade {
        if (priced || price.signum() != 0 || quantity.signum() != 0) {
            Amounts.requirePositive("price", price);
            Amounts.requirePositive("quantity", quantity);
            Amounts.requireSummable(price, quantity);
        }
        if (id < 0 || id == Long.MAX_VALUE) {
            throw Refusal.OUT_OF_RANGE.because("trade_id " + id + " is out of range");
        }
        if (lastId < id || lastId - id >= MAX_AGGREGATE || lastId == Long.MAX_VALUE) {
            throw Refusal.OUT_OF_RANGE.because("last_trade_id " + lastId + " does not follow trade_id " + id);
        }
        if (count < 1 || count > MAX_AGGREGATE) {
            throw Refusal.OUT_OF_RANGE.because("trade_count " + count + " is out of range");
        }
        if (idText != null && idText.length() > LONGEST_ID) {
            throw Refusal.OUT_OF_RANGE.because("venue_trade_id is longer than " + LONGEST_ID + " characters");
        }
    }

    /** The trades with the consecutive ids {@code id} to {@code lastId}. */
    public Trade(
            Instrument instrument,
            long id,
            long lastId,
            BigDecimal price,
            BigDecimal quantity,
            @Nullable Side side,
            long timeMicros,
            Origin origin) {
        this(
                instrument,
                id,
                lastId,
                price,
                quantity,
                side,
                timeMicros,
                origin,
                IdKind.CONSECUTIVE,
                lastId - id + 1,
                null,
                true);
    }

    public static Trade of(
            Instrument instrument,
            TradeId id,
            BigDecimal price,
            BigDecimal quantity,
            @Nullable Side side,
            long timeMicros,
            Origin origin,
            boolean priced) {
        return new Trade(
                instrument,
                id.first(),
                id.last(),
                price,
                quantity,
                side,
                timeMicros,
                origin,
                id.kind(),
                id.count(),
                id.text(),
                priced);
    }

    /** The venue's id as text, or null if it gave none. */
    public @Nullable String venueId() {
        return idText != null || idKind == IdKind.OPAQUE ? idText : Long.toString(id);
    }

    /** What orders this among its instrument's trades: its id, or its time where ids give no order. */
    public long position() {
        return idKind == IdKind.OPAQUE ? timeMicros : id;
    }

    /** Whether this only uses up an id. */
    public boolean isVoid() {
        return !priced && quantity.signum() == 0;
    }

    public Trade withOrigin(Origin other) {
        return new Trade(
                instrument, id, lastId, price, quantity, side, timeMicros, other, idKind, count, idText, priced);
    }
}
