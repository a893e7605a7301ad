package dev.tickweave.enricher.streams;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tickweave.rules.task.JournalEntries;
import java.nio.file.Path;
import java.util.List;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.processor.StateStoreContext;
import org.apache.kafka.streams.query.Position;
import org.apache.kafka.streams.state.KeyValueBytesStoreSupplier;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * A step's journal as a store of Kafka Streams, which adds the changelog. Like an in-memory store it is restored whole
 * at each start. Its iterators leave out the cold entries, which can only be fetched by key.
 */
final class JournalStore implements KeyValueStore<Bytes, byte[]> {
    private final String name;
    private final JournalEntries entries;
    private final Position position = Position.emptyPosition();
    private volatile boolean open;

    private JournalStore(String name, Path folder) {
        this.name = name;
        this.entries = new JournalEntries(folder);
    }

    static KeyValueBytesStoreSupplier supplier(String name, Path folder) {
        return new KeyValueBytesStoreSupplier() {
            @Override
            public String name() {
                return name;
            }

            @Override
            public KeyValueStore<Bytes, byte[]> get() {
                return new JournalStore(name, folder);
            }

            @Override
            public String metricsScope() {
                return "journal";
            }
        };
    }

    @Override
    public void init(StateStoreContext context, StateStore root) {
        context.register(root, (key, value) -> put(Bytes.wrap(key), value));
        open = true;
    }

    @Override
    public synchronized void put(Bytes key, byte @Nullable [] value) {
        entries.put(new String(key.get(), UTF_8), value);
    }

    @Override
    public synchronized byte @Nullable [] get(Bytes key) {
        return entries.get(new String(key.get(), UTF_8));
    }

    @Override
    public synchronized byte @Nullable [] putIfAbsent(Bytes key, byte[] value) {
        byte[] present = get(key);
        if (present == null) {
            put(key, value);
        }
        return present;
    }

    @Override
    public void putAll(List<KeyValue<Bytes, byte[]>> some) {
        some.forEach(entry -> put(entry.key, entry.value));
    }

    @Override
    public synchronized byte @Nullable [] delete(Bytes key) {
        byte[] present = get(key);
        put(key, null);
        return present;
    }

    @Override
    public KeyValueIterator<Bytes, byte[]> range(@Nullable Bytes from, @Nullable Bytes to) {
        throw new UnsupportedOperationException("A journal is read whole, or by key");
    }

    @Override
    public synchronized KeyValueIterator<Bytes, byte[]> all() {
        var left = entries.toRestore();
        return new KeyValueIterator<>() {
            @Override
            public boolean hasNext() {
                return !left.isEmpty();
            }

            @Override
            public Bytes peekNextKey() {
                return Bytes.wrap(left.firstKey().getBytes(UTF_8));
            }

            @Override
            public KeyValue<Bytes, byte[]> next() {
                return KeyValue.pair(peekNextKey(), left.remove(left.firstKey()));
            }

            @Override
            public void close() {}
        };
    }

    @Override
    public synchronized long approximateNumEntries() {
        return entries.toRestore().size();
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public Position getPosition() {
        return position;
    }

    @Override
    public boolean persistent() {
        return false;
    }

    @Override
    public boolean isOpen() {
        return open;
    }

    @Override
    public void flush() {}

    @Override
    public synchronized void close() {
        entries.close();
        open = false;
    }
}
