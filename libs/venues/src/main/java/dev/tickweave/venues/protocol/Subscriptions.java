package dev.tickweave.venues.protocol;

import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.refusal.RefusedException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;

/** The symbols that one socket asked for, on a venue that refuses each on its own. Used by the feed's thread. */
public final class Subscriptions {
    private static final Pattern BETWEEN_WORDS = Pattern.compile("[\\s,:;\"'\\[\\]]+|\\.(?=[A-Z]|$|\\s)|(?<=[a-z])\\.");

    private final FeedListener listener;
    private final int wanted;
    private final Map<String, Instrument> byName = new HashMap<>();
    private final Set<Instrument> refused = new HashSet<>();

    public Subscriptions(List<Instrument> instruments, FeedListener listener) {
        this.listener = listener;
        this.wanted = instruments.size();
        instruments.forEach(instrument -> byName.put(instrument.symbol(), instrument));
    }

    /** An error that names this is about that instrument, as one on a contract's index is. */
    public void alias(String name, Instrument instrument) {
        byName.putIfAbsent(name, instrument);
    }

    /**
     * Rejects the symbols that an error names. One that names none spoils the socket.
     *
     * @param subject the words of the reply that may name a symbol
     */
    public void refuse(String subject, String reason) {
        List<Instrument> named = BETWEEN_WORDS
                .splitAsStream(subject)
                .map(byName::get)
                .filter(Objects::nonNull)
                .distinct()
                .toList();
        named.forEach(instrument -> listener.rejected(instrument, RefusedException.quote(reason)));
        refused.addAll(named);
        if (named.isEmpty()) {
            listener.fail("the venue says " + RefusedException.quote(reason));
        } else if (refused.size() == wanted) {
            listener.fail("every symbol is rejected");
        }
    }
}
