package dev.tickweave.venues.protocol;

import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.Origin;

/** What a {@link Conversation} can report and ask for. */
public interface FeedListener extends MarketSink {
    @Override
    default Origin origin() {
        return Origin.LIVE;
    }

    void send(String frame);

    /** The venue has accepted the subscription, or will never say more about it. */
    void subscribed();

    /** The venue says that at this time of its own, the instrument's latest trade was {@code lastId}. */
    void heartbeat(Instrument instrument, long lastId, long timeMicros);

    /** The venue does not have this symbol. The others go on. */
    void rejected(Instrument instrument, String reason);

    /** Nothing is wrong yet: open another socket, and only then close this one. */
    void renew(String reason);

    /** This socket is of no use: close it, wait, and try again. */
    void fail(String reason);
}
