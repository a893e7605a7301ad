package dev.tickweave.cli.pipeline;

import dev.tickweave.core.store.StoreException;
import dev.tickweave.forecast.ModelStore;
import dev.tickweave.lake.LakeSettings;
import java.util.function.BooleanSupplier;

/** Tells when the lake first has a model, so that the forecaster runs only from then on. For one thread. */
final class ModelWatch {
    private final LakeSettings lake;
    private BooleanSupplier due = () -> true;

    ModelWatch(LakeSettings lake) {
        this.lake = lake;
    }

    /** Looks no more often than the lake is committed to, since a bucket charges for each request. */
    boolean hasSeenOne() {
        if (!due.getAsBoolean()) {
            return false;
        }
        due = Waiting.elapsed(lake.commitInterval());
        try (ModelStore models = ModelStore.open(lake)) {
            return !models.isEmpty();
        } catch (StoreException unreachable) {
            // sink-writer reports a lake that is down, and this looks again.
            return false;
        }
    }
}
