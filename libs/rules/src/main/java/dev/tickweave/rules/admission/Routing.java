package dev.tickweave.rules.admission;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tickweave.core.market.Instrument;
import org.apache.kafka.common.utils.Utils;

/** The internal topic between admission and the market tasks. An instrument's state lives where this sends it. */
public final class Routing {
    public static final String TOPIC = "routed";
    /** The key of a batch of {@code raw_trades} rows. */
    public static final String TICKS = "ticks";
    /** The key of a signal. */
    public static final String SIGNAL = "signal";

    private Routing() {}

    /** Stored state depends on this never changing. */
    public static int hash(Instrument instrument) {
        return Utils.toPositive(Utils.murmur2(instrument.key().getBytes(UTF_8)));
    }
}
