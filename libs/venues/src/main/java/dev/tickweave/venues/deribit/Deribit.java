package dev.tickweave.venues.deribit;

import dev.tickweave.core.json.Decimals;
import dev.tickweave.core.market.IdKind;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.InstrumentKind;
import dev.tickweave.core.market.InstrumentSpec;
import dev.tickweave.core.market.SymbolName;
import dev.tickweave.core.market.TradeId;
import dev.tickweave.venues.protocol.Capture;
import dev.tickweave.venues.protocol.FrameReader;
import dev.tickweave.venues.protocol.Venue;
import java.math.BigDecimal;

/** Deribit. A trade's {@code trade_seq} steps by one, while its {@code trade_id} is shared out among instruments. */
public final class Deribit implements Venue {
    public static final Deribit VENUE = new Deribit();

    private Deribit() {}

    @Override
    public String name() {
        return "deribit";
    }

    @Override
    public IdKind idKind() {
        return IdKind.CONSECUTIVE;
    }

    @Override
    public String spell(String symbol) {
        SymbolName name = SymbolName.of(symbol);
        if (name.kind() != InstrumentKind.PERPETUAL || symbol.endsWith("-PERPETUAL")) {
            return symbol;
        }
        return ("USD".equals(name.quote()) ? name.base() : name.pair("_")) + "-PERPETUAL";
    }

    /** A contract that names no currency is inverse, and its amounts are dollars. An option's are coins, as is its price. */
    @Override
    public InstrumentSpec describe(Instrument instrument) {
        SymbolName name = SymbolName.of(instrument.symbol());
        if (name.quote() != null) {
            return InstrumentSpec.inBase(instrument, name, name.kind());
        }
        boolean option = name.kind() == InstrumentKind.OPTION;
        InstrumentKind kind = name.kind() == InstrumentKind.SPOT ? InstrumentKind.FUTURE : name.kind();
        return new InstrumentSpec(instrument, name.base(), option ? name.base() : "USD", kind, BigDecimal.ONE, !option);
    }

    @Override
    public TradeId savedId(String text, long timeMicros) {
        String digits = text.substring(text.lastIndexOf('-') + 1);
        return new TradeId(IdKind.RISING, Decimals.parseWhole("id", digits), 1, digits.equals(text) ? null : text);
    }

    @Override
    public FrameReader frames(Capture capture) {
        return new DeribitCapture(capture);
    }
}
