package dev.tickweave.venues.protocol;

import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.Trade;
import dev.tickweave.core.signal.Hole;
import java.util.List;
import java.util.Optional;

/** A venue's past trades. Each method throws a {@link VenueException} when it gets no answer. */
public interface TradeHistory {
    /** Begins one pass over a hole. */
    Pages open(Hole hole) throws InterruptedException;

    /** The latest trade, for a venue with no heartbeats to show whether a quiet symbol is really quiet. */
    default Optional<Trade> latest(Instrument instrument) throws InterruptedException {
        return Optional.empty();
    }

    /** Asked for ever later ids. */
    interface Pages {
        /** The earliest trades from {@code fromId} to {@code lastId}. An aggregate may reach past either. */
        Page next(long fromId, long lastId) throws InterruptedException;
    }

    /**
     * One answer of the venue.
     *
     * @param trades oldest first
     * @param reachedId the highest id that the venue is seen to have reached, so that any absent below it are lost;
     *     less than {@code fromId} if it gave nothing, as it also does when REST runs behind the socket
     * @param askedId the highest id that the request covered
     * @param damaged the rows that could not be read
     */
    record Page(List<Trade> trades, long reachedId, long askedId, List<PageRows.Damaged> damaged) {}
}
