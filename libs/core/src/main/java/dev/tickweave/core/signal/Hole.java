package dev.tickweave.core.signal;

import dev.tickweave.core.binary.BinaryReader;
import dev.tickweave.core.binary.BinaryWriter;
import dev.tickweave.core.market.Instrument;

/**
 * Trade ids that the enricher still lacks: a record of the compacted holes topic. It is sent again under the same key
 * when it narrows, and a tombstone follows once it is repaired or given up.
 *
 * @param startMicros the time of the trade before it
 * @param endMicros the time of the trade after it, or of the heartbeat that revealed it
 */
public record Hole(Instrument instrument, long firstId, long lastId, long startMicros, long endMicros) {
    /** A hole of more trades than this is not fetched; the venue's dump files fill it far sooner. */
    public static final long LARGEST_FETCHED = 1_000_000;

    private static final int FORMAT_VERSION = 1;

    public long size() {
        return lastId - firstId + 1;
    }

    public byte[] toBytes() {
        return new BinaryWriter()
                .unsigned(FORMAT_VERSION)
                .text(instrument.venue())
                .text(instrument.symbol())
                .signed(firstId)
                .signed(lastId)
                .signed(startMicros)
                .signed(endMicros)
                .toBytes();
    }

    public static Hole read(byte[] record) {
        BinaryReader in = BinaryReader.versioned("A hole", FORMAT_VERSION, record);
        return new Hole(new Instrument(in.text(), in.text()), in.signed(), in.signed(), in.signed(), in.signed());
    }
}
