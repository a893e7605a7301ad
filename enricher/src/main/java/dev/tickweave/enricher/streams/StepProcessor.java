package dev.tickweave.enricher.streams;

import dev.tickweave.core.time.Micros;
import dev.tickweave.rules.task.Address;
import dev.tickweave.rules.task.Input;
import dev.tickweave.rules.task.Journal;
import dev.tickweave.rules.task.Outbox;
import dev.tickweave.rules.task.Step;
import io.micrometer.core.instrument.MeterRegistry;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.ProcessorSupplier;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;
import org.jspecify.annotations.Nullable;

/** Runs a {@link Step} as a Kafka Streams processor. */
public final class StepProcessor<K> implements Processor<K, byte[], Address, byte[]> {
    private final String name;
    private final boolean stateful;
    private final MeterRegistry meters;
    private final Step.Factory factory;
    private boolean hasInput;
    private @Nullable TopicPartition heldBack;

    @SuppressWarnings("NullAway.Init") // Streams calls init first.
    private ProcessorContext<Address, byte[]> context;

    @SuppressWarnings("NullAway.Init")
    private Step step;

    private StepProcessor(String name, boolean stateful, MeterRegistry meters, Step.Factory factory) {
        this.name = name;
        this.stateful = stateful;
        this.meters = meters;
        this.factory = factory;
    }

    /** For a step that keeps nothing past a commit. */
    public static <K> ProcessorSupplier<K, byte[], Address, byte[]> stateless(
            String name, MeterRegistry meters, Step.Factory factory) {
        return supplier(name, null, meters, factory);
    }

    /** For a step whose journal is a store with a changelog. Its cold entries are kept in this folder. */
    public static <K> ProcessorSupplier<K, byte[], Address, byte[]> stateful(
            String name, Path folder, MeterRegistry meters, Step.Factory factory) {
        return supplier(name, folder, meters, factory);
    }

    private static <K> ProcessorSupplier<K, byte[], Address, byte[]> supplier(
            String name, @Nullable Path folder, MeterRegistry meters, Step.Factory factory) {
        Set<StoreBuilder<?>> stores = new HashSet<>(Set.of(CommitHook.builder(hookName(name))));
        if (folder != null) {
            stores.add(Stores.keyValueStoreBuilder(
                            JournalStore.supplier(name, folder), Serdes.String(), Serdes.ByteArray())
                    // The broker compacts only closed segments, and a restart reads all the rest.
                    .withLoggingEnabled(Map.of("segment.ms", "600000", "segment.bytes", "52428800")));
        }
        return new ProcessorSupplier<>() {
            @Override
            public Processor<K, byte[], Address, byte[]> get() {
                return new StepProcessor<>(name, folder != null, meters, factory);
            }

            @Override
            public Set<StoreBuilder<?>> stores() {
                return stores;
            }
        };
    }

    @Override
    public void init(ProcessorContext<Address, byte[]> taskContext) {
        context = taskContext;
        int partition = context.taskId().partition();
        // Stamped with the wall clock: Kafka expires records by timestamp, and replayed history must outlive its
        // reading.
        Outbox outbox = new Outbox(
                partition,
                meters,
                (address, value) -> context.forward(new Record<>(address, value, context.currentSystemTimeMs())),
                () -> CommitPace.ofThisThread().hasTime());
        // The context's own clock reads zero until the first record.
        step = factory.create(partition, outbox, openJournal(), System.currentTimeMillis() * Micros.MILLI);
        CommitHook.register(context, hookName(name), () -> {
            step.settle(nowMicros());
            outbox.flush();
            hasInput = false;
            holdBack(step.isFull());
            CommitPace.ofThisThread().committed();
        });
        // Streams also commits a task that has only been punctuated, which runs the step's timers.
        context.schedule(CommitPace.PROMPT_COMMIT, PunctuationType.WALL_CLOCK_TIME, millis -> {
            CommitPace pace = CommitPace.ofThisThread();
            if (pace.mayCommit() && (step.isBehind() || (hasInput && !pace.hasBacklog()))) {
                context.commit();
            }
        });
    }

    @Override
    public void process(Record<K, byte[]> record) {
        hasInput = true;
        CommitPace.ofThisThread().note(record.timestamp(), context.currentSystemTimeMs());
        RecordMetadata source = context.recordMetadata().orElseThrow();
        String key = record.key() instanceof Address address ? address.key() : null;
        step.accept(
                new Input(source.topic(), source.partition(), source.offset(), record.timestamp(), key, record.value()),
                nowMicros());
        if (step.isFull()) {
            heldBack = new TopicPartition(source.topic(), source.partition());
            holdBack(true);
        }
    }

    @Override
    public void close() {
        holdBack(false);
    }

    private void holdBack(boolean full) {
        if (heldBack != null && full) {
            CommitPace.ofThisThread().fullPartitions().add(heldBack);
        } else if (heldBack != null) {
            CommitPace.ofThisThread().fullPartitions().remove(heldBack);
            heldBack = null;
        }
    }

    private Journal openJournal() {
        NavigableMap<String, byte[]> restored = new TreeMap<>();
        if (!stateful) {
            return new Journal(restored, (key, value) -> {
                throw new IllegalStateException("Step " + name + " was declared stateless");
            });
        }
        KeyValueStore<String, byte[]> store = context.getStateStore(name);
        try (KeyValueIterator<String, byte[]> entries = store.all()) {
            while (entries.hasNext()) {
                KeyValue<String, byte[]> entry = entries.next();
                restored.put(entry.key, entry.value);
            }
        }
        return new Journal(restored, store::put, store::get);
    }

    private long nowMicros() {
        return context.currentSystemTimeMs() * Micros.MILLI;
    }

    private static String hookName(String name) {
        return name + "-commit";
    }
}
