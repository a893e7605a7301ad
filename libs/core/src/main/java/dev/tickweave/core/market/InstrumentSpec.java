package dev.tickweave.core.market;

import dev.tickweave.core.json.Decimals;
import dev.tickweave.core.json.Labels;
import dev.tickweave.core.refusal.Refusal;
import dev.tickweave.core.table.Tables;
import java.math.BigDecimal;
import java.math.RoundingMode;
import org.jspecify.annotations.Nullable;

/**
 * What an instrument is: a row of {@link Tables#INSTRUMENTS}.
 *
 * @param contractSize what one unit of the venue's sizes stands for, or null if that is not known
 * @param inverse whether the contract size is in the quote currency, and not in the base asset
 */
public record InstrumentSpec(
        Instrument instrument,
        String base,
        @Nullable String quote,
        InstrumentKind kind,
        @Nullable BigDecimal contractSize,
        boolean inverse) {
    public InstrumentSpec {
        if (contractSize != null) {
            Amounts.requirePositive("contract_size", contractSize);
            contractSize = Decimals.rounded(contractSize.stripTrailingZeros());
        }
    }

    /** An instrument whose sizes are in its base asset. */
    public static InstrumentSpec inBase(Instrument instrument, SymbolName name, InstrumentKind kind) {
        return new InstrumentSpec(instrument, name.base(), name.quote(), kind, BigDecimal.ONE, false);
    }

    public InstrumentSpec withContract(@Nullable BigDecimal size, boolean inQuote) {
        return new InstrumentSpec(instrument, base, quote, kind, size, inQuote);
    }

    /** Converts a size as the venue gives it to the base asset. */
    public BigDecimal toBase(BigDecimal size, BigDecimal price) {
        if (contractSize == null) {
            throw Refusal.MISSING_FIELD.because(instrument.key() + " is counted in contracts, whose size is not known");
        }
        if (!inverse) {
            return contractSize.compareTo(BigDecimal.ONE) == 0
                    ? size
                    : Decimals.storable("quantity", size.multiply(contractSize));
        }
        Amounts.requirePositive("price", price);
        return Decimals.storable(
                "quantity", size.multiply(contractSize).divide(price, Decimals.SCALE, RoundingMode.HALF_EVEN));
    }

    /** As a row that was known when the venue's list said so, or at zero for what follows from the symbol or from a file */
    public @Nullable Object[] toRow(long knownMicros) {
        return new @Nullable Object[] {
            instrument.venue(),
            instrument.symbol(),
            instrument.asset(),
            base,
            quote,
            Labels.of(kind),
            contractSize,
            inverse,
            knownMicros
        };
    }
}
