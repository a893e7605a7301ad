package dev.tickweave.cli;

import dev.tickweave.cli.terminal.Failure;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.table.Tables;
import dev.tickweave.history.market.LakeHistory;
import dev.tickweave.lake.LakeReader;
import java.util.Objects;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The {@code --symbol} and {@code --venue} options, which name one instrument that has candles. */
final class SymbolFlags {
    private static final int MOST_LISTED = 20;

    @Option(names = "--symbol", required = true, paramLabel = "SYMBOL", description = "Such as BTCUSDT")
    private String symbol = "";

    @Option(names = "--venue", paramLabel = "VENUE", description = "Needed only if several venues have the symbol")
    private @Nullable String venue;

    /** As the options say, on the default venue if they name none. */
    Instrument named() {
        return new Instrument(Objects.toString(venue, Instrument.DEFAULT_VENUE), symbol);
    }

    Instrument instrument(LakeReader lake) {
        Instrument named = named();
        SortedSet<String> venues = LakeHistory.venuesOf(lake, named.symbol());
        if (venues.isEmpty()) {
            throw Failure.ofUsage("There are no candles of " + named.symbol() + ". " + whatThereIs(lake));
        }
        if (venue == null ? venues.size() > 1 : !venues.contains(named.venue())) {
            throw Failure.ofUsage(named.symbol() + " has candles from " + String.join(" and ", venues)
                    + (venue == null ? ". Choose one with --venue" : ", and none from " + named.venue()));
        }
        return venue == null ? new Instrument(venues.first(), named.symbol()) : named;
    }

    private static String whatThereIs(LakeReader lake) {
        SortedSet<String> symbols = lake.table(Tables.CANDLES.name())
                .map(candles -> candles.distinct("symbol", null))
                .orElseGet(TreeSet::new);
        return symbols.isEmpty()
                ? "Run backfill, replay or up first"
                : "The lake has " + symbols.stream().limit(MOST_LISTED).collect(Collectors.joining(", "))
                        + (symbols.size() > MOST_LISTED ? " and more" : "");
    }
}
