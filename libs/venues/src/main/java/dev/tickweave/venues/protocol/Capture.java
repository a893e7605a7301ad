package dev.tickweave.venues.protocol;

import dev.tickweave.core.market.InstrumentSpec;

/** One recorded file, as a venue's readers see it. */
public interface Capture extends MarketSink {
    String NO_TRADE = "frames with no trade";
    String BOOKS = "order books and quotes";
    String VOIDED = "voided aggregates";

    /** Names what the file turned out to hold. */
    void format(String name);

    /** The symbol of rows that name none. */
    String symbol();

    /** Whether one of these is in what the file says of the row's origin: a recorded address, or ccxt's symbol. */
    boolean suggests(String... words);

    /** Takes an entry of a venue's list of instruments. */
    void listed(InstrumentSpec spec);
}
