package dev.tickweave.recordings;

import dev.tickweave.core.market.IdKind;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a file of market data may not say about itself.
 *
 * @param venue outranks the venue that a format suggests, but not one that the content names
 * @param contractSize what one contract stands for, where neither a list nor the venue's naming rules say
 * @param lists the venues' lists of instruments among the files that are read together
 */
public record MarketOptions(
        @Nullable String venue,
        @Nullable IdKind ids,
        @Nullable ContractSize contractSize,
        InstrumentLists lists) {
    public static final MarketOptions NONE = new MarketOptions(null, null, null, InstrumentLists.among(List.of()));

    public static MarketOptions ofVenue(String venue) {
        return new MarketOptions(venue, null, null, NONE.lists);
    }
}
