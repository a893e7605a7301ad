package dev.tickweave.venues.bybit;

import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.settings.SettingException;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.signal.InstrumentListed;
import dev.tickweave.venues.protocol.Conversation;
import dev.tickweave.venues.protocol.FeedListener;
import dev.tickweave.venues.protocol.Hosts;
import dev.tickweave.venues.protocol.RestApi;
import dev.tickweave.venues.protocol.RestPoll;
import dev.tickweave.venues.protocol.Symbols;
import dev.tickweave.venues.protocol.TradeFeed;
import java.net.URI;
import java.util.List;
import java.util.Optional;

/** One of Bybit's public sockets. It has no refill, so its own klines are recorded too, to check the candles by. */
record BybitFeed(Bybit venue, String category, List<Instrument> instruments, Hosts hosts) implements TradeFeed {
    private static final Hosts.Addresses PUBLIC = Hosts.Addresses.of("wss://stream.bybit.com", "https://api.bybit.com");

    /** The topics of one socket may have 21,000 characters. */
    private static final int MOST_SYMBOLS = 200;

    static BybitFeed from(Settings settings, Bybit venue) {
        List<Instrument> instruments = Symbols.from(settings, venue, "BTCUSDT,ETHUSDT", MOST_SYMBOLS);
        List<String> categories =
                instruments.stream().map(venue::categoryOf).distinct().toList();
        if (categories.size() > 1) {
            throw new SettingException(
                    Hosts.variable(venue.name(), "SYMBOLS")
                            + " has both linear and inverse contracts, which Bybit sends on different sockets; choose one kind");
        }
        return new BybitFeed(venue, categories.get(0), instruments, Hosts.from(settings, venue.name(), PUBLIC));
    }

    @Override
    public URI socketUrl() {
        return Hosts.withPath(hosts.socket(), "/v5/public/" + category);
    }

    @Override
    public Conversation open(FeedListener listener, long nowMicros) {
        return new BybitConversation(venue, instruments, listener, nowMicros);
    }

    @Override
    public Optional<String> explain(int status) {
        return status == BybitApi.FORBIDDEN ? Optional.of(BybitApi.WHY_FORBIDDEN) : Optional.empty();
    }

    @Override
    public List<RestPoll> polls(RestApi rest) {
        BybitApi api = new BybitApi(rest, venue);
        return List.of(
                RestPoll.ofList(
                        false,
                        out -> api.list(category, instruments)
                                .forEach(spec -> out.accept(new InstrumentListed(spec, rest.nowMicros())))),
                RestPoll.ofFunding(perpetuals(), api::latestFunding));
    }
}
