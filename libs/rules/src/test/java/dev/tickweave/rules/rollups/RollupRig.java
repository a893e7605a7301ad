package dev.tickweave.rules.rollups;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tickweave.core.json.Fields;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.signal.Signal;
import dev.tickweave.core.signal.SignalJson;
import dev.tickweave.core.table.RowBatch;
import dev.tickweave.core.table.Table;
import dev.tickweave.core.time.Micros;
import dev.tickweave.rules.Rows;
import dev.tickweave.rules.rollups.declaration.Declarations;
import dev.tickweave.rules.rollups.declaration.DeclaredStream;
import dev.tickweave.rules.rollups.declaration.Rollup;
import dev.tickweave.rules.task.Address;
import dev.tickweave.rules.task.Input;
import dev.tickweave.rules.task.Journal;
import dev.tickweave.rules.task.Outbox;
import dev.tickweave.rules.task.Step;
import dev.tickweave.testkit.Checkout;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.common.TopicPartition;

/** The steps of declared streams, wired together in memory, with a clock of the test's. */
public final class RollupRig {
    public static final long NOON = Micros.of(Instant.parse("2025-03-01T12:00:00Z"));

    final Rows rows = new Rows();
    final MeterRegistry meters = new SimpleMeterRegistry();
    final List<String> acknowledgements = new ArrayList<>();
    long nowMicros = NOON + 30 * Micros.DAY;
    long stateWrites;
    long closedRows;

    private final MemoryInputLog log = new MemoryInputLog();
    private final Map<TopicPartition, Deque<Input>> unread = new LinkedHashMap<>();
    private final Set<TopicPartition> stalled = new HashSet<>();
    private final Map<String, NavigableMap<String, byte[]>> stores = new HashMap<>();
    private final Map<Object, Task> tasks = new LinkedHashMap<>();
    private final Deque<Map.Entry<Integer, Input>> shipped = new ArrayDeque<>();
    private final Panes.Limits limits;
    private Declarations declared;
    private long shipments;

    private record Task(Step step, Outbox outbox) {}

    RollupRig(Declarations declared) {
        this(declared, Panes.Limits.STATED);
    }

    RollupRig(Declarations declared, Panes.Limits limits) {
        this.declared = declared;
        this.limits = limits;
    }

    public static Declarations example(String name) {
        return Declarations.read(Checkout.root().resolve("examples/" + name + "/streams.yaml"), new Settings(Map.of()));
    }

    /** Puts a record in Kafka. Its JSON may be written with single quotes. */
    RollupRig send(String topic, int partition, String json) {
        TopicPartition where = new TopicPartition(topic, partition);
        unread.computeIfAbsent(where, unused -> new ArrayDeque<>())
                .add(new Input(
                        topic,
                        partition,
                        log.append(where),
                        1,
                        null,
                        json.replace('\'', '"').getBytes(UTF_8)));
        return this;
    }

    /** Whether the partition's reader is dead or behind. */
    RollupRig stall(String topic, int partition, boolean stalls) {
        stalled.remove(new TopicPartition(topic, partition));
        if (stalls) {
            stalled.add(new TopicPartition(topic, partition));
        }
        return this;
    }

    /** Reads the topics, and leaves the shipments on their way. */
    RollupRig admit() {
        unread.forEach((partition, records) -> {
            if (!stalled.contains(partition) && !records.isEmpty()) {
                Task task = admission(partition);
                records.forEach(input -> task.step().accept(input, nowMicros));
                records.clear();
                settle(task);
            }
        });
        return this;
    }

    RollupRig commit() {
        admit();
        shipped.forEach(record -> owner(record.getKey()).step().accept(record.getValue(), nowMicros));
        shipped.clear();
        IntStream.range(0, RollupTask.COUNT).forEach(partition -> settle(owner(partition)));
        return this;
    }

    RollupRig after(long seconds) {
        commit();
        nowMicros += seconds * Micros.SECOND;
        return commit();
    }

    RollupRig flush(boolean closeWindows) {
        admit();
        byte[] signal = SignalJson.toBytes(new Signal.Flush("token", closeWindows));
        IntStream.range(0, RollupTask.COUNT)
                .forEach(
                        partition -> deliver(new Address(RollupTask.TOPIC, partition, RollupTask.FLUSH.key()), signal));
        return commit();
    }

    /** Forgets all but the journals. */
    RollupRig restart() {
        return restart(declared);
    }

    RollupRig restart(Declarations next) {
        declared = next;
        tasks.clear();
        return this;
    }

    List<String> table(String name, String columns) {
        Table table = Stream.concat(
                        declared.streams().stream().map(DeclaredStream::table),
                        declared.rollups().stream().map(Rollup::table))
                .filter(candidate -> candidate.name().equals(name))
                .findFirst()
                .orElseThrow();
        return rows.of(table, columns);
    }

    int stateEntries() {
        return stores.values().stream().mapToInt(Map::size).sum();
    }

    private Task admission(TopicPartition partition) {
        return tasks.computeIfAbsent(partition, unused -> {
            DeclaredStream stream = declared.stream(partition.topic()).orElseThrow();
            Outbox outbox = new Outbox(partition.partition(), meters, this::deliver);
            return new Task(
                    new StreamAdmission(
                            stream, declared.rollupsOf(stream), partition.partition(), outbox, journal(partition)),
                    outbox);
        });
    }

    private Task owner(int partition) {
        return tasks.computeIfAbsent(partition, unused -> {
            Outbox outbox = new Outbox(partition, meters, this::deliver);
            RollupTask.Setup setup = new RollupTask.Setup(declared.rollups(), log, RollupTask.COUNT);
            return new Task(new RollupTask(setup, limits, partition, outbox, journal(partition), nowMicros), outbox);
        });
    }

    private Journal journal(Object task) {
        NavigableMap<String, byte[]> store = stores.computeIfAbsent(task.toString(), unused -> new TreeMap<>());
        return new Journal(new TreeMap<>(store), (key, value) -> {
            stateWrites++;
            store.compute(key, (unused, old) -> value);
        });
    }

    private void settle(Task task) {
        task.step().settle(nowMicros);
        task.outbox().flush();
    }

    private void deliver(Address address, byte[] value) {
        if (address.topic().startsWith(Topics.TABLE_PREFIX)) {
            RowBatch batch = RowBatch.decode(value);
            closedRows += batch.forming() || !batch.table().timeColumn().equals("window_start") ? 0 : batch.size();
            rows.add(value);
        } else if (address.topic().equals(Topics.FLUSHES)) {
            acknowledgements.add(Fields.of(value).text("part"));
        } else if (!address.topic().equals(Topics.ALERTS)) {
            assertThat(value.length).as("what a broker takes").isLessThan(1_000_000);
            shipped.add(Map.entry(
                    address.partition(),
                    new Input(address.topic(), address.partition(), shipments++, 1, address.key(), value)));
        }
    }
}
