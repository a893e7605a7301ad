package dev.tickweave.venues.okx;

import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.InstrumentSpec;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.signal.InstrumentListed;
import dev.tickweave.venues.protocol.Conversation;
import dev.tickweave.venues.protocol.FeedListener;
import dev.tickweave.venues.protocol.Hosts;
import dev.tickweave.venues.protocol.RestApi;
import dev.tickweave.venues.protocol.RestPoll;
import dev.tickweave.venues.protocol.Symbols;
import dev.tickweave.venues.protocol.TradeFeed;
import dev.tickweave.venues.protocol.TradeHistory;
import dev.tickweave.venues.protocol.Venue;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/**
 * OKX's public socket. Its {@code trades} channel merges the fills of one order at one price, and says how many they
 * were, so one socket carries both the trades and the contracts' values.
 *
 * @param listed what OKX's list says of the contracts, once it has been fetched
 */
record OkxFeed(List<Instrument> instruments, Hosts hosts, Map<Instrument, InstrumentSpec> listed) implements TradeFeed {
    /** Port 8443, which older documents give, is being retired. */
    private static final Hosts.Addresses PUBLIC = Hosts.Addresses.of("wss://ws.okx.com", "https://openapi.okx.com");

    /** A subscription request each stays within the 480 an hour that a socket may make. */
    private static final int MOST_SYMBOLS = 400;

    static OkxFeed from(Settings settings) {
        return new OkxFeed(
                Symbols.from(settings, Okx.VENUE, "BTC-USDT,BTC-USDT-SWAP", MOST_SYMBOLS),
                Hosts.from(settings, Okx.VENUE.name(), PUBLIC),
                new ConcurrentHashMap<>());
    }

    @Override
    public Venue venue() {
        return Okx.VENUE;
    }

    @Override
    public InstrumentSpec spec(Instrument instrument) {
        return listed.computeIfAbsent(instrument, Okx.VENUE::describe);
    }

    @Override
    public URI socketUrl() {
        return Hosts.withPath(hosts.socket(), "/ws/v5/public");
    }

    @Override
    public Conversation open(FeedListener listener, long nowMicros) {
        return new OkxConversation(instruments, listener, nowMicros);
    }

    @Override
    public Optional<TradeHistory> history(RestApi rest) {
        return Optional.of(new OkxApi(rest, this::spec));
    }

    @Override
    public List<RestPoll> polls(RestApi rest) {
        OkxApi api = new OkxApi(rest, this::spec);
        boolean sizesUnknown =
                instruments.stream().anyMatch(each -> Okx.VENUE.describe(each).contractSize() == null);
        return List.of(
                RestPoll.ofList(sizesUnknown, out -> {
                    for (InstrumentSpec spec : api.list(instruments)) {
                        listed.put(spec.instrument(), spec);
                        out.accept(new InstrumentListed(spec, rest.nowMicros()));
                    }
                }),
                RestPoll.ofFunding(perpetuals(), api::latestFunding));
    }
}
