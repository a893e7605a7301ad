package dev.tickweave.venues.protocol;

import dev.tickweave.core.market.IdKind;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.InstrumentSpec;
import dev.tickweave.core.market.SymbolName;
import dev.tickweave.core.market.TradeId;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.venues.backfill.HistoryAccess;
import dev.tickweave.venues.backfill.VenueHistory;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * All that is particular to one venue: its names, its live feed, and the files that hold its data. Each has a package,
 * and a line in the registry.
 */
public interface Venue {
    /** Its name in tables and settings, in lower case. */
    String name();

    /** What its live feed's ids can show. */
    IdKind idKind();

    /** What Tardis.dev, ccxt and cryptofeed call it, where they differ; in lower case, with hyphens. */
    default List<String> otherNames() {
        return List.of();
    }

    /** A symbol as the venue's live feed spells it, from the spelling of its REST API or of a library. */
    default String spell(String symbol) {
        return symbol;
    }

    /** The venue that has such a market, for libraries that give an exchange's spot and futures one name. */
    default Venue marketOf(SymbolName symbol) {
        return this;
    }

    /** What the venue's naming rules say of an instrument. */
    default InstrumentSpec describe(Instrument instrument) {
        SymbolName name = SymbolName.of(instrument.symbol());
        return InstrumentSpec.inBase(instrument, name, name.kind());
    }

    /** Its live feed, as the settings describe it; empty for a venue that is only read from files. */
    default Optional<TradeFeed> feed(Settings settings) {
        return Optional.empty();
    }

    /** What {@code backfill} can download from it. */
    default Optional<VenueHistory> history(HistoryAccess access) {
        return Optional.empty();
    }

    /** Reads its socket frames and REST replies in one file. */
    default FrameReader frames(Capture capture) {
        return json -> false;
    }

    /** The layouts of its downloadable tables, for one file. */
    default List<ArchiveLayout> archives(Capture capture) {
        return List.of();
    }

    /** The id of a trade that Tardis.dev saved, which gives it as text. */
    default TradeId savedId(String text, long timeMicros) {
        return TradeId.parse(idKind(), "id", text);
    }

    /** The id of a trade that ccxt or cryptofeed saved. */
    default TradeId libraryId(String text, long timeMicros) {
        return savedId(text, timeMicros);
    }

    /** Whether its own candles open at the close of the one before, so that their open, high and low may be no trade's. */
    default boolean carriesClose() {
        return false;
    }

    /** Open interest as the venue states it, counted on one side only. */
    default BigDecimal oneSideOf(BigDecimal openInterest) {
        return openInterest;
    }

    default Instrument instrument(String symbol) {
        return new Instrument(name(), spell(symbol.toUpperCase(Locale.ROOT)));
    }
}
