package dev.tickweave.sink.reading;

import dev.tickweave.core.kafka.BrokerException;
import dev.tickweave.core.store.StoreException;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Clock;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** What is wrong with one store and its tables. Logs each change once. Owned by a store worker's thread. */
final class RetryState {
    private static final Logger LOG = Logger.getLogger(RetryState.class);

    private final String store;
    private final MeterRegistry meters;
    private final Clock clock;
    private final Map<String, RetryDelay> tables = new TreeMap<>();
    private @Nullable RetryDelay outage;

    RetryState(String store, MeterRegistry meters, Clock clock) {
        this.store = store;
        this.meters = meters;
        this.clock = clock;
    }

    /** Whether it is too soon to try this table again. */
    boolean holds(String table) {
        return RetryDelay.holds(outage) || RetryDelay.holds(tables.get(table));
    }

    boolean isRefused(String table) {
        return tables.containsKey(table);
    }

    void storeFailed(RuntimeException cause) {
        RetryDelay previous = outage;
        outage = next(previous, cause);
        if (outage.isNewsAfter(previous)) {
            LOG.warnf("%s is failing. Its rows wait in Kafka while we retry. %s", store, outage.reason());
        }
    }

    void tableFailed(String table, RuntimeException cause) {
        RetryDelay delay = next(tables.get(table), cause);
        if (delay.isNewsAfter(tables.put(table, delay))) {
            LOG.errorf(
                    cause instanceof StoreException ? null : cause,
                    "%s refuses table %s. Its rows wait in Kafka while we retry. %s",
                    store,
                    table,
                    delay.reason());
        }
    }

    void storeWorks() {
        if (outage != null) {
            outage = null;
            LOG.infof("%s works again", store);
        }
    }

    void tableWorks(String table) {
        if (tables.remove(table) != null) {
            LOG.infof("%s takes table %s again", store, table);
        }
    }

    /** The table is another writer's now. */
    void forget(String table) {
        tables.remove(table);
    }

    Optional<String> outage() {
        return Optional.ofNullable(outage).map(RetryDelay::describe);
    }

    Map<String, String> refusedTables() {
        Map<String, String> refused = new TreeMap<>();
        tables.forEach((table, delay) -> refused.put(table, delay.describe()));
        return refused;
    }

    private RetryDelay next(@Nullable RetryDelay previous, RuntimeException cause) {
        meters.counter("tickweave.store.failures", "store", store).increment();
        boolean foreseen = cause instanceof StoreException || cause instanceof BrokerException;
        return RetryDelay.after(previous, foreseen ? String.valueOf(cause.getMessage()) : cause.toString(), clock);
    }
}
