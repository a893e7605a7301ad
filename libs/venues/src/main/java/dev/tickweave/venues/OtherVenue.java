package dev.tickweave.venues;

import dev.tickweave.core.market.IdKind;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.InstrumentKind;
import dev.tickweave.core.market.InstrumentSpec;
import dev.tickweave.core.market.SymbolName;
import dev.tickweave.core.market.TradeId;
import dev.tickweave.venues.protocol.Venue;
import java.math.BigDecimal;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A venue that is not registered. Its symbols stay as they are, and the size of its contracts is not known.
 *
 * @param model the registered venue whose rules it follows, if any
 */
record OtherVenue(String name, @Nullable Venue model) implements Venue {
    /** The names that Tardis.dev and the libraries give to markets in contracts. */
    private static final Pattern OF_CONTRACTS = Pattern.compile(
            ".*(futures|swap|[-_]dm|delivery|derivatives|options|perp).*|bitmex|cryptofacilities|phemex|delta");

    @Override
    public IdKind idKind() {
        return model == null ? IdKind.CONSECUTIVE : model.idKind();
    }

    @Override
    public String spell(String symbol) {
        return model == null ? symbol : model.spell(symbol);
    }

    @Override
    public TradeId savedId(String text, long timeMicros) {
        if (model != null) {
            return model.savedId(text, timeMicros);
        }
        return text.matches("\\d{1,18}") ? TradeId.rising(Long.parseLong(text)) : TradeId.opaque(text);
    }

    @Override
    public TradeId libraryId(String text, long timeMicros) {
        return model == null ? savedId(text, timeMicros) : model.libraryId(text, timeMicros);
    }

    @Override
    public boolean carriesClose() {
        return model != null && model.carriesClose();
    }

    @Override
    public BigDecimal oneSideOf(BigDecimal openInterest) {
        return model == null ? openInterest : model.oneSideOf(openInterest);
    }

    @Override
    public InstrumentSpec describe(Instrument instrument) {
        if (model != null) {
            return model.describe(instrument);
        }
        SymbolName symbol = SymbolName.of(instrument.symbol());
        boolean named = symbol.kind() != InstrumentKind.SPOT;
        if (!named && !OF_CONTRACTS.matcher(name).matches()) {
            return InstrumentSpec.inBase(instrument, symbol, InstrumentKind.SPOT);
        }
        return InstrumentSpec.inBase(instrument, symbol, named ? symbol.kind() : InstrumentKind.PERPETUAL)
                .withContract(null, false);
    }
}
