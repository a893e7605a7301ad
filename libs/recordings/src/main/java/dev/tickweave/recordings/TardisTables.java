package dev.tickweave.recordings;

import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.InstrumentSpec;
import dev.tickweave.core.market.Side;
import dev.tickweave.core.signal.DerivativeValues;
import dev.tickweave.core.signal.Liquidation;
import dev.tickweave.recordings.text.Text;
import dev.tickweave.venues.Venues;
import dev.tickweave.venues.protocol.ArchiveLayout;
import dev.tickweave.venues.protocol.Capture;
import dev.tickweave.venues.protocol.Occurrences;
import dev.tickweave.venues.protocol.Print;
import dev.tickweave.venues.protocol.Venue;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Tardis.dev's datasets. They are the same for every exchange, but for its symbols, ids and units. */
final class TardisTables {
    private static final String COMMON = "exchange,symbol,timestamp,local_timestamp";

    private record Market(Venue venue, Instrument instrument) {}

    private final Text text;
    private final MarketCapture capture;
    private final Occurrences occurrences = new Occurrences();
    private final Map<List<String>, Market> markets = new HashMap<>();

    TardisTables(Text text, MarketCapture capture) {
        this.text = text;
        this.capture = capture;
    }

    List<ArchiveLayout> layouts() {
        String prints = COMMON + ",id,side,price,amount";
        // Only its name tells a file of liquidations from one of trades.
        boolean liquidations =
                text.name().matches("(?is)(.*[/\\\\!])?([^/\\\\]*liquidations[^/\\\\]*|liquidations[/\\\\]\\d.*)");
        return List.of(
                liquidations
                        ? ArchiveLayout.headed("Tardis liquidations", prints, this::liquidation)
                        : ArchiveLayout.headed("Tardis trades", prints, this::trade),
                ArchiveLayout.headed(
                        "Tardis derivative ticker", COMMON + ",funding_rate,open_interest,mark_price", this::ticker),
                ArchiveLayout.headed("Tardis order books", COMMON + ",is_snapshot", row -> capture.skip(Capture.BOOKS)),
                ArchiveLayout.headed(
                        "Tardis order books", COMMON + ",asks_0_price", row -> capture.skip(Capture.BOOKS)),
                ArchiveLayout.headed(
                        "Tardis quotes", COMMON + ",ask_price,bid_price", row -> capture.skip(Capture.BOOKS)));
    }

    private void trade(ArchiveLayout.Row row) {
        Market market = market(row);
        long time = row.timeMicros("timestamp");
        BigDecimal price = row.decimal("price");
        BigDecimal amount = row.decimal("amount");
        Side side = row.side();
        String id = row.id("id");
        capture.print(new Print(
                market.instrument(),
                id.isEmpty()
                        ? occurrences.idOf(market.instrument(), time, price, amount, side)
                        : market.venue().savedId(id, time),
                price,
                amount,
                side,
                time,
                // Binance's futures send prints of nothing, which use an id all the same.
                price.signum() != 0 || amount.signum() != 0));
    }

    private void liquidation(ArchiveLayout.Row row) {
        Side order = row.side();
        if (order == null) {
            capture.skip("liquidations of no known side");
            return;
        }
        capture.signal(occurrences.liquidation(
                capture.sized(market(row).instrument()),
                row.timeMicros("timestamp"),
                Liquidation.PositionSide.closedBy(order),
                row.decimal("price"),
                row.decimal("amount")));
    }

    private void ticker(ArchiveLayout.Row row) {
        Market market = market(row);
        BigDecimal mark = row.optionalDecimal("mark_price");
        BigDecimal open = row.optionalDecimal("open_interest");
        BigDecimal price = mark == null ? row.optionalDecimal("last_price") : mark;
        if (open != null) {
            InstrumentSpec spec = capture.sized(market.instrument());
            open = price == null && spec.inverse()
                    ? null
                    : spec.toBase(market.venue().oneSideOf(open), Objects.requireNonNullElse(price, BigDecimal.ONE));
        }
        capture.sample(new DerivativeValues(
                market.instrument(),
                row.timeMicros("timestamp"),
                mark,
                row.optionalDecimal("index_price"),
                row.optionalDecimal("funding_rate"),
                row.text("funding_timestamp").isEmpty() ? null : row.timeMicros("funding_timestamp"),
                open));
    }

    /** A name such as {@code okx-tardis} keeps an exchange's rows apart from its live ones. */
    private Market market(ArchiveLayout.Row row) {
        return markets.computeIfAbsent(List.of(row.required("exchange"), row.required("symbol")), names -> {
            Venue named = Venues.named(names.get(0));
            Venue venue = capture.givenVenue()
                    .filter(given -> given.name().startsWith(named.name() + '-')
                            && Venues.find(given.name()).isEmpty())
                    .orElse(named);
            return new Market(venue, venue.instrument(names.get(1)));
        });
    }
}
