package dev.tickweave.sink.reading;

import static java.util.Objects.requireNonNull;

import dev.tickweave.core.store.Advance;
import dev.tickweave.core.store.Shard;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.jspecify.annotations.Nullable;

/** One pass over a shard: what the store holds of it, and how far it has been read since. Owned by a store worker's thread. */
final class PartitionCursor {
    /** No broker loses records and is back sooner than this. */
    private static final long RESTART_MILLIS = 1_000;

    private static final long STALL_NANOS = TimeUnit.SECONDS.toNanos(3);

    /** Says whether the log's last record before a position still has this timestamp. */
    interface Witnessing {
        boolean holds(long position, long witnessMillis);
    }

    private final Shard shard;
    private final long pass;
    private final long startedNanos = System.nanoTime();
    private OptionalLong stored;
    private long read;
    private long done;
    private boolean uncommitted;
    private long movedNanos = startedNanos;
    private OptionalLong storedWitness;
    /** The timestamp of the last record before {@link #afterLastRecord}; zero if there is none to ask for. */
    private long lastMillis;

    private long afterLastRecord;
    private long checkedMillis = System.currentTimeMillis();
    private long checkedNanos = startedNanos;

    PartitionCursor(Shard shard, OptionalLong stored, OptionalLong storedWitness, long from, long pass) {
        this.shard = shard;
        this.stored = stored;
        this.storedWitness = storedWitness;
        this.lastMillis = stored.orElse(-1) == from ? storedWitness.orElse(0) : 0;
        this.afterLastRecord = from;
        this.read = from;
        this.done = from;
        this.pass = pass;
    }

    /**
     * Up to where nothing is left for the store. A store's position moves only with rows, so it stops short of transaction markers and of
     * batches meant for other stores. A bookmark made at the same stored position vouches for those offsets, so their
     * expiry is no loss.
     */
    static long vouchedUntil(Shard shard, OptionalLong stored, @Nullable OffsetAndMetadata bookmark) {
        boolean vouches = bookmark != null && bookmark.metadata().equals(basis(shard, stored));
        return vouches ? requireNonNull(bookmark).offset() : 0;
    }

    /** How far a bookmark reaches into a partition: not at all, if it was made on an earlier topic of that name. */
    static long offsetIn(OffsetSnapshot.Extent extent, @Nullable OffsetAndMetadata bookmark) {
        return bookmark != null && bookmark.metadata().startsWith(extent.topicId() + ":") ? bookmark.offset() : 0;
    }

    Shard shard() {
        return shard;
    }

    long pass() {
        return pass;
    }

    /** The consumer group's offset: all before it is in the store, or was not meant for it. */
    OffsetAndMetadata bookmark() {
        return new OffsetAndMetadata(done, basis(shard, stored));
    }

    /** Notes any record, as the witness of the position after it. */
    void saw(long offset, long millis) {
        afterLastRecord = offset + 1;
        lastMillis = Math.max(0, millis);
    }

    /** Whether the broker may have been replaced between the last record and one of this time, and since the last check. */
    boolean mayFollowARestart(long millis) {
        return millis - lastMillis > RESTART_MILLIS && millis >= checkedMillis;
    }

    boolean isStalledBefore(long end) {
        long now = System.nanoTime();
        return read < end && now - movedNanos > STALL_NANOS && now - checkedNanos > STALL_NANOS;
    }

    boolean check(Witnessing log) {
        checkedMillis = System.currentTimeMillis();
        checkedNanos = System.nanoTime();
        return lastMillis == 0 || log.holds(afterLastRecord, lastMillis);
    }

    /** Notes a record whose rows went to the store. */
    void delivered(long offset) {
        uncommitted = true;
        skipTo(offset + 1);
    }

    /** Moves past offsets that hold nothing for the store. */
    void skipTo(long offset) {
        if (offset > read) {
            read = offset;
            movedNanos = System.nanoTime();
        }
        if (!uncommitted) {
            done = read;
        }
    }

    /** Moves past transaction markers, once every record before them has come through the connector's queue. */
    void reached(StoreChannel.Reached reached) {
        if (reached.pass() == pass && read >= reached.afterLastRecord()) {
            skipTo(reached.position());
        }
    }

    List<Advance> advances() {
        return uncommitted
                ? List.of(new Advance(shard, stored, read), new Advance(shard.witness(), storedWitness, lastMillis))
                : List.of();
    }

    void committed() {
        if (uncommitted) {
            stored = OptionalLong.of(read);
            storedWitness = OptionalLong.of(lastMillis);
            done = read;
            uncommitted = false;
        }
    }

    /** Whether Kafka no longer has the place where this cursor stands. A snapshot older than that place cannot tell. */
    boolean isStranded(OffsetSnapshot.Extent extent, long snapshotNanos) {
        return extent.topicId().equals(shard.topicId())
                ? snapshotNanos - movedNanos > 0 && (read < extent.start() || read > extent.end())
                : snapshotNanos - startedNanos > 0;
    }

    private static String basis(Shard shard, OptionalLong stored) {
        return shard.topicId() + ":" + stored.orElse(-1);
    }
}
