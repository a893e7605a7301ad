package dev.tickweave.core.signal;

import dev.tickweave.core.candle.ReportedCandle;
import dev.tickweave.core.market.Instrument;
import java.util.List;

/** A record of the private signals topic, which the enricher reads. None depends on its order among trades. */
public sealed interface Signal {
    /** A signal about one instrument. */
    sealed interface AboutInstrument extends Signal {
        Instrument instrument();
    }

    /** What an instrument is, or what happened to a contract beside its trades. Each is a row of a table. */
    sealed interface AboutContract extends AboutInstrument
            permits InstrumentListed, DerivativeValues, FundingSettled, Liquidation {
        long timeMicros();
    }

    /**
     * A feed whose ids cannot show a hole gave its first trade on a new socket, at {@code timeMicros}.
     *
     * @param sinceMicros the time of the last trade before that; zero if the ingester has only just started
     */
    record Resumed(Instrument instrument, long sinceMicros, long timeMicros) implements AboutInstrument {}

    /** The venue says that at this time its latest trade was {@code lastId}. One per minute is enough. */
    record Heartbeat(Instrument instrument, long lastId, long timeMicros) implements AboutInstrument {}

    /** The venue's heartbeat at this time showed trades that the socket never delivered. */
    record Missed(Instrument instrument, long firstId, long lastId, long timeMicros) implements AboutInstrument {}

    /** The venue was asked for this range, and whatever is still missing from it cannot be had. */
    record Unfillable(Instrument instrument, long firstId, long lastId, String reason) implements AboutInstrument {}

    /** The instrument's feed has said nothing since {@code sinceMicros}, as noticed at {@code timeMicros}. */
    record Silent(Instrument instrument, long sinceMicros, long timeMicros) implements AboutInstrument {}

    /** The venue's own candles. Each replaces any earlier report of its window. */
    record Reported(Instrument instrument, List<ReportedCandle> candles) implements AboutInstrument {
        /** Keeps a record far under a broker's default limit. */
        public static final int MOST_CANDLES = 400;
    }

    /** A forecast's 90% band of the log return from {@code madeMicros} to a horizon after it. */
    record Band(Instrument instrument, long madeMicros, long horizonMicros, double low, double high)
            implements AboutInstrument {}

    /** Asks every partition to finish what it holds and acknowledge {@code token}. */
    record Flush(String token, boolean closeWindows) implements Signal {}
}
