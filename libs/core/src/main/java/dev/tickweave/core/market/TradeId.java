package dev.tickweave.core.market;

import dev.tickweave.core.json.Decimals;
import org.jspecify.annotations.Nullable;

/**
 * How a source identifies one record of trades.
 *
 * @param first the value of {@code trade_id}
 * @param count how many fills the record merges
 * @param text the venue's own id, where that is not simply the digits of {@code first}
 */
public record TradeId(
        IdKind kind, long first, long count, @Nullable String text) {
    private static final long FNV_BASIS = 0xcbf29ce484222325L;
    private static final long FNV_PRIME = 0x100000001b3L;

    public static TradeId consecutive(long id) {
        return range(id, id);
    }

    public static TradeId range(long first, long last) {
        return new TradeId(IdKind.CONSECUTIVE, first, last - first + 1, null);
    }

    public static TradeId rising(long id) {
        return new TradeId(IdKind.RISING, id, 1, null);
    }

    public static TradeId opaque(String text) {
        return new TradeId(IdKind.OPAQUE, hash(text), 1, text);
    }

    /** For a trade that has no id, from a description that no other trade shares. */
    public static TradeId absent(String description) {
        return new TradeId(IdKind.OPAQUE, hash(description), 1, null);
    }

    /** Reads an id of a known kind. */
    public static TradeId parse(IdKind kind, String field, String text) {
        return kind == IdKind.OPAQUE ? opaque(text) : new TradeId(kind, Decimals.parseWhole(field, text), 1, null);
    }

    public long last() {
        return kind == IdKind.CONSECUTIVE ? first + count - 1 : first;
    }

    /** FNV-1a with a final mix, in 62 bits. Stored keys depend on this never changing. */
    public static long hash(String text) {
        long hash = FNV_BASIS;
        for (int i = 0; i < text.length(); i++) {
            hash = (hash ^ text.charAt(i)) * FNV_PRIME;
        }
        hash = (hash ^ (hash >>> 32)) * 0xff51afd7ed558ccdL;
        return (hash ^ (hash >>> 29)) >>> 2;
    }
}
