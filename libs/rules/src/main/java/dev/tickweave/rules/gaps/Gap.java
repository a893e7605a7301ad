package dev.tickweave.rules.gaps;

import dev.tickweave.core.binary.BinaryReader;
import dev.tickweave.core.binary.BinaryWriter;
import dev.tickweave.core.signal.Hole;
import org.jspecify.annotations.Nullable;

/**
 * A row of {@code gaps} that is not yet repaired.
 *
 * @param found the hole as it was found; its first id is the row's key
 * @param left from the first to the last id that is still missing
 * @param givenUp why the venue cannot fill it; empty while it may
 */
record Gap(Hole found, Hole left, long missing, String givenUp) {
    private static final String TOO_LARGE =
            "More than " + Hole.LARGEST_FETCHED + " trades, so it is not fetched. Replay the venue's dump files.";

    String status() {
        return missing == 0 ? "repaired" : givenUp.isEmpty() ? "open" : "unrecoverable";
    }

    boolean wantsRefill() {
        return missing > 0 && givenUp.isEmpty() && left.size() <= Hole.LARGEST_FETCHED;
    }

    Gap repaired() {
        return new Gap(found, left, 0, "");
    }

    @Nullable
    Object[] toRow() {
        String reason = missing == 0 || wantsRefill() ? null : givenUp.isEmpty() ? TOO_LARGE : givenUp;
        return new Object[] {
            found.instrument().venue(),
            found.instrument().symbol(),
            found.firstId(),
            found.lastId(),
            status(),
            missing,
            found.startMicros(),
            found.endMicros(),
            reason
        };
    }

    void writeTo(BinaryWriter out) {
        out.bytes(found.toBytes()).bytes(left.toBytes()).signed(missing).text(givenUp);
    }

    static Gap readFrom(BinaryReader in) {
        return new Gap(Hole.read(in.bytes()), Hole.read(in.bytes()), in.signed(), in.text());
    }
}
