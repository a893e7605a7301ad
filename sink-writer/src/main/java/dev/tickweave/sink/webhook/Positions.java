package dev.tickweave.sink.webhook;

import dev.tickweave.core.store.Shard;

/** Where the webhook's place in the alerts is kept, since its receiver cannot keep it. */
public interface Positions {
    /** The offset of the first record not yet posted. */
    long read(Shard shard);

    void write(Shard shard, long next);

    /** Keeps the positions from expiring while no alert comes. */
    void refresh();
}
