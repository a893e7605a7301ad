package dev.tickweave.enricher.streams;

import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.processor.StateStoreContext;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.internals.InternalProcessorContext;
import org.apache.kafka.streams.processor.internals.ProcessorNode;
import org.apache.kafka.streams.processor.internals.ProcessorRecordContext;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.internals.AbstractStoreBuilder;
import org.apache.kafka.streams.state.internals.CacheFlushListener;
import org.apache.kafka.streams.state.internals.CachedStateStore;

/**
 * Runs a processor's action inside each transaction, just before it commits.
 *
 * <p>Kafka Streams has no public callback there, but it flushes every store's cache at that point, and a cache may
 * forward records. This store holds nothing and poses as such a cache. It is the only class that touches Streams'
 * internals; the tests that drive the real topology fail if an upgrade changes them.
 */
final class CommitHook implements StateStore, CachedStateStore<Void, Void> {
    private final String name;
    private Runnable action = () -> {};
    private boolean open;

    private CommitHook(String name) {
        this.name = name;
    }

    static StoreBuilder<CommitHook> builder(String name) {
        return new AbstractStoreBuilder<Void, Void, CommitHook>(name, null, null, Time.SYSTEM) {
            @Override
            public CommitHook build() {
                return new CommitHook(name());
            }
        }.withLoggingDisabled();
    }

    /** Call from the processor's {@code init}. The action may forward records and write to stores. */
    static void register(ProcessorContext<?, ?> context, String name, Runnable action) {
        InternalProcessorContext<?, ?> internal = (InternalProcessorContext<?, ?>) context;
        ProcessorNode<?, ?, ?, ?> node = internal.currentNode();
        context.<CommitHook>getStateStore(name).action = () -> {
            ProcessorNode<?, ?, ?, ?> outerNode = internal.currentNode();
            ProcessorRecordContext outerRecord = internal.recordContext();
            internal.setCurrentNode(node);
            internal.setRecordContext(
                    new ProcessorRecordContext(context.currentSystemTimeMs(), -1, -1, null, new RecordHeaders()));
            try {
                action.run();
            } finally {
                internal.setCurrentNode(outerNode);
                internal.setRecordContext(outerRecord);
            }
        };
    }

    @Override
    public void flushCache() {
        action.run();
    }

    /**
     * Claiming to use the disk makes Streams keep its process id there. A restarted process then has the transactional
     * id of the one that was killed, and aborts its transaction at once instead of waiting for the timeout.
     */
    @Override
    public boolean persistent() {
        return true;
    }

    @Override
    public void init(StateStoreContext context, StateStore root) {
        context.register(root, (key, value) -> {});
        open = true;
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public boolean isOpen() {
        return open;
    }

    @Override
    public void close() {
        open = false;
    }

    @Override
    public void flush() {}

    @Override
    public void clearCache() {}

    @Override
    public boolean setFlushListener(CacheFlushListener<Void, Void> listener, boolean sendOldValues) {
        return false;
    }
}
