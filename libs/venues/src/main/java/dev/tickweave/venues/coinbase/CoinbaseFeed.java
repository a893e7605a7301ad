package dev.tickweave.venues.coinbase;

import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.venues.protocol.Conversation;
import dev.tickweave.venues.protocol.FeedListener;
import dev.tickweave.venues.protocol.Hosts;
import dev.tickweave.venues.protocol.RestApi;
import dev.tickweave.venues.protocol.Symbols;
import dev.tickweave.venues.protocol.TradeFeed;
import dev.tickweave.venues.protocol.TradeHistory;
import dev.tickweave.venues.protocol.Venue;
import java.net.URI;
import java.util.List;
import java.util.Optional;

/** Coinbase Exchange's {@code matches}, with the heartbeats that reveal a lost one. */
public record CoinbaseFeed(List<Instrument> instruments, Hosts hosts) implements TradeFeed {
    private static final Hosts.Addresses PUBLIC =
            Hosts.Addresses.of("wss://ws-feed.exchange.coinbase.com", "https://api.exchange.coinbase.com");

    public static CoinbaseFeed from(Settings settings) {
        return new CoinbaseFeed(
                Symbols.from(settings, CoinbaseFrames.VENUE, "BTC-USD,ETH-USD,ADA-USD"),
                Hosts.from(settings, CoinbaseFrames.VENUE, PUBLIC));
    }

    @Override
    public Venue venue() {
        return Coinbase.VENUE;
    }

    @Override
    public URI socketUrl() {
        return hosts.socket();
    }

    @Override
    public Conversation open(FeedListener listener, long nowMicros) {
        CoinbaseConversation conversation = new CoinbaseConversation(instruments, listener);
        conversation.subscribe(nowMicros);
        return conversation;
    }

    @Override
    public boolean hasHeartbeats() {
        return true;
    }

    @Override
    public Optional<TradeHistory> history(RestApi rest) {
        return Optional.of(new CoinbaseHistory(rest));
    }
}
