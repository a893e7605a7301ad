package dev.tickweave.core.signal;

import dev.tickweave.core.json.Decimals;
import dev.tickweave.core.json.Labels;
import dev.tickweave.core.json.StableId;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.Side;
import dev.tickweave.core.refusal.Refusal;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/**
 * A position that the venue closed by force.
 *
 * @param quantity in the base asset
 * @param occurrence how many liquidations with just these values came before it; venues give them no id
 */
public record Liquidation(
        Instrument instrument,
        long timeMicros,
        PositionSide position,
        BigDecimal price,
        BigDecimal quantity,
        long occurrence)
        implements Signal.AboutContract {
    public enum PositionSide {
        LONG,
        SHORT;

        /** A long position is closed by selling. */
        public static PositionSide closedBy(Side order) {
            return order == Side.SELL ? LONG : SHORT;
        }
    }

    public Liquidation {
        if (price.signum() <= 0 || quantity.signum() <= 0) {
            throw Refusal.NOT_POSITIVE.because("the price or quantity of a liquidation is not positive");
        }
    }

    public @Nullable Object[] toRow() {
        String side = Labels.of(position);
        String id = StableId.of(
                instrument.key(), timeMicros, side, Decimals.toPlain(price), Decimals.toPlain(quantity), occurrence);
        return new @Nullable Object[] {instrument.venue(), instrument.symbol(), timeMicros, side, price, quantity, id};
    }
}
