package dev.tickweave.core.signal;

import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.time.Micros;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** What a venue said of a contract at one time. A value that it did not give is null. Open interest is in the base asset. */
public record DerivativeValues(
        Instrument instrument,
        long timeMicros,
        @Nullable BigDecimal markPrice,
        @Nullable BigDecimal indexPrice,
        @Nullable BigDecimal fundingRate,
        @Nullable Long nextFundingMicros,
        @Nullable BigDecimal openInterest)
        implements Signal.AboutContract {
    public static DerivativeValues ofOpenInterest(Instrument instrument, long timeMicros, BigDecimal openInterest) {
        return new DerivativeValues(instrument, timeMicros, null, null, null, null, openInterest);
    }

    /** The first whole minute at which this was known: the {@code time} of its row. */
    public long minuteMicros() {
        return Micros.floor(timeMicros + Micros.MINUTE - 1, Micros.MINUTE);
    }

    public boolean isEmpty() {
        return markPrice == null && indexPrice == null && fundingRate == null && openInterest == null;
    }

    /** The later of each value that the two give. */
    public DerivativeValues merge(DerivativeValues other) {
        return other.timeMicros >= timeMicros ? other.over(this) : over(other);
    }

    private DerivativeValues over(DerivativeValues earlier) {
        return new DerivativeValues(
                instrument,
                timeMicros,
                markPrice == null ? earlier.markPrice : markPrice,
                indexPrice == null ? earlier.indexPrice : indexPrice,
                fundingRate == null ? earlier.fundingRate : fundingRate,
                nextFundingMicros == null ? earlier.nextFundingMicros : nextFundingMicros,
                openInterest == null ? earlier.openInterest : openInterest);
    }

    public @Nullable Object[] toRow() {
        return new @Nullable Object[] {
            instrument.venue(),
            instrument.symbol(),
            minuteMicros(),
            markPrice,
            indexPrice,
            fundingRate,
            nextFundingMicros,
            openInterest
        };
    }
}
