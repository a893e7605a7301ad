package dev.tickweave.venues.yahoo;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.Origin;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.time.Micros;
import dev.tickweave.venues.protocol.Conversation;
import dev.tickweave.venues.protocol.FeedListener;
import dev.tickweave.venues.protocol.Hosts;
import dev.tickweave.venues.protocol.Symbols;
import dev.tickweave.venues.protocol.TradeFeed;
import dev.tickweave.venues.protocol.Venue;
import java.net.URI;
import java.util.List;

/** Yahoo Finance's streamer. It is unofficial, acknowledges nothing, and has no history to refill from. */
public record YahooFeed(List<Instrument> instruments, Hosts hosts) implements TradeFeed {
    private static final Hosts.Addresses PUBLIC = Hosts.Addresses.of("wss://streamer.finance.yahoo.com", null);

    /** Repeating the subscription is the stream's keep-alive. */
    private static final long RESUBSCRIBE_EVERY = 15 * Micros.SECOND;

    /** Nothing tells a closed market from a stalled stream, so quotes that stop are tried once on a new socket. */
    private static final long RENEW_AFTER_QUIET = 45 * Micros.SECOND;

    public static YahooFeed from(Settings settings) {
        return new YahooFeed(
                Symbols.from(settings, YahooFrames.VENUE, "BTC-USD,ETH-USD"),
                Hosts.from(settings, YahooFrames.VENUE, PUBLIC));
    }

    @Override
    public Venue venue() {
        return Yahoo.VENUE;
    }

    @Override
    public URI socketUrl() {
        URI base = hosts.socket();
        return base.getRawQuery() == null ? Hosts.join(base, "/?version=2") : base;
    }

    @Override
    public Conversation open(FeedListener listener, long openedMicros) {
        ObjectNode request = Json.object();
        instruments.stream().map(Instrument::symbol).forEach(request.putArray("subscribe")::add);
        String subscribe = Json.toText(request);
        listener.send(subscribe);
        listener.subscribed();
        return new Conversation() {
            private long subscribedMicros = openedMicros;
            private long renewMicros = Long.MAX_VALUE;

            @Override
            public void receive(String frame, long receivedMicros) {
                renewMicros = receivedMicros + RENEW_AFTER_QUIET;
                YahooFrames.parse(frame, Origin.LIVE).ifPresent(listener::tick);
            }

            @Override
            public void timePassed(long nowMicros) {
                if (nowMicros >= renewMicros) {
                    listener.renew("its quotes have stopped");
                } else if (nowMicros - subscribedMicros >= RESUBSCRIBE_EVERY) {
                    subscribedMicros = nowMicros;
                    listener.send(subscribe);
                }
            }
        };
    }
}
