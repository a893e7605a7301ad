package dev.tickweave.rules;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.macro.MacroJson;
import dev.tickweave.core.macro.MacroValue;
import dev.tickweave.core.market.Tick;
import dev.tickweave.core.market.TickJson;
import dev.tickweave.core.news.Article;
import dev.tickweave.core.news.ArticleJson;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.signal.Hole;
import dev.tickweave.core.signal.Signal;
import dev.tickweave.core.signal.SignalJson;
import dev.tickweave.core.time.Micros;
import dev.tickweave.rules.admission.Routing;
import dev.tickweave.rules.admission.TickAdmission;
import dev.tickweave.rules.context.ContextArchive;
import dev.tickweave.rules.market.MarketTask;
import dev.tickweave.rules.task.Address;
import dev.tickweave.rules.task.Input;
import dev.tickweave.rules.task.Journal;
import dev.tickweave.rules.task.Outbox;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;

/** The enricher's steps without Kafka, on a clock that the test moves, so that commits and crashes fall where it says. */
public final class Rig {
    public final Rows rows = new Rows();
    /** The compacted holes topic. */
    public final Map<String, Hole> holes = new LinkedHashMap<>();

    public final MemoryContextLog log = new MemoryContextLog();
    public final NavigableMap<String, byte[]> changelog = new TreeMap<>();

    private final MeterRegistry meters = new SimpleMeterRegistry();
    private final Outbox outbox = new Outbox(0, meters, this::deliver, this::hasTime);
    private final List<byte[]> uncommittedContext = new ArrayList<>();
    private final TickAdmission ticks = new TickAdmission(1, outbox);
    private final EnricherSettings settings;
    private ContextArchive archive;
    private boolean outOfTime;
    private int flushes;
    private Consumer<byte[]> rowReader = rows::add;
    private MarketTask market;
    private long nowMicros = Events.T0 + 400 * Micros.DAY;
    private long offset;
    private long changelogRecords;

    public Rig() {
        this(Map.of());
    }

    public Rig(Map<String, String> variables) {
        settings = EnricherSettings.from(new Settings(variables));
        restart();
    }

    /** Sends each batch of rows there, and no longer to {@link #rows}. */
    public void divertRows(Consumer<byte[]> reader) {
        rowReader = reader;
    }

    /** Forgets all that is not in the changelog. Call it right after a commit. */
    public Rig restart() {
        Journal journal = new Journal(new TreeMap<>(changelog), (key, value) -> {
            changelogRecords++;
            assertThat(value == null ? 0 : value.length).as("bytes of " + key).isLessThan(1_000_000);
            changelog.compute(key, (unused, old) -> value);
        });
        if (archive != null) {
            archive.close();
        }
        archive = new ContextArchive(log, Path.of(System.getProperty("java.io.tmpdir")));
        MarketTask.Setup setup = new MarketTask.Setup(archive.contexts(settings.articleReader()), settings.alerts(), 1);
        market = new MarketTask(setup, 0, outbox, journal, nowMicros);
        return this;
    }

    public Rig send(Tick... some) {
        return send(List.of(some));
    }

    public Rig send(List<? extends Tick> some) {
        some.forEach(tick -> send(Topics.TRADES, new TickJson(tick, null).toBytes()));
        return this;
    }

    public Rig send(Article article) {
        return send(Topics.NEWS, ArticleJson.toBytes(article));
    }

    public Rig send(MacroValue value) {
        return send(Topics.FRED, MacroJson.toBytes(value));
    }

    public Rig send(String topic, String json) {
        return send(topic, json.getBytes(UTF_8));
    }

    private Rig send(String topic, byte[] record) {
        if (topic.equals(Topics.TRADES)) {
            ticks.accept(new Input(topic, 0, offset++, nowMicros / Micros.MILLI, null, record), nowMicros);
        } else {
            log.add(topic, nowMicros / Micros.MILLI, record);
        }
        return this;
    }

    public Rig signal(Signal signal) {
        return enqueue(signal).commit();
    }

    public Rig enqueue(Signal signal) {
        ticks.settle(nowMicros);
        deliver(new Address(Routing.TOPIC, 0, Routing.SIGNAL), SignalJson.toBytes(signal));
        return this;
    }

    /** Commits as many transactions as the work takes. */
    public Rig commit() {
        for (int transactions = 0; transact().isBehind(); transactions++) {
            assertThat(transactions).as("transactions").isLessThan(100_000);
        }
        return this;
    }

    /** Commits one transaction. Only then can what it sent to the context topic be read. */
    public Rig transact() {
        ticks.settle(nowMicros);
        market.settle(nowMicros);
        outbox.flush();
        uncommittedContext.forEach(change -> log.add(Topics.CONTEXT, 0, change));
        uncommittedContext.clear();
        return this;
    }

    /** From now on, every transaction has run out of time before it begins. */
    public Rig outOfTime() {
        outOfTime = true;
        return this;
    }

    public boolean isBehind() {
        return market.isBehind();
    }

    public boolean isFull() {
        return market.isFull();
    }

    /** How many flushes have been acknowledged. */
    public int flushes() {
        return flushes;
    }

    /** Commits, lets time pass, and commits again. */
    public Rig idle(double seconds) {
        commit();
        nowMicros += Math.round(seconds * Micros.SECOND);
        return commit();
    }

    /** Sets the wall clock, in seconds after {@link Events#T0}. */
    public Rig clock(double seconds) {
        nowMicros = Events.at(seconds);
        return this;
    }

    /** Closes every window, as the end of a replay does. */
    public Rows finish() {
        signal(new Signal.Flush("end", true));
        return rows;
    }

    public double count(String name, String label, String value) {
        return meters.counter("tickweave." + name, label, value).count();
    }

    public long changelogRecords() {
        return changelogRecords;
    }

    public long stateBytes() {
        return changelog.values().stream().mapToLong(value -> value.length).sum();
    }

    private boolean hasTime() {
        return !outOfTime;
    }

    private void deliver(Address address, byte[] value) {
        if (address.topic().equals(Routing.TOPIC)) {
            market.accept(new Input(Routing.TOPIC, 0, 0, 0, address.key(), value), nowMicros);
        } else if (address.topic().startsWith(Topics.TABLE_PREFIX)) {
            rowReader.accept(value);
        } else if (address.topic().equals(Topics.CONTEXT)) {
            uncommittedContext.add(value);
        } else if (address.topic().equals(Topics.FLUSHES)) {
            flushes++;
        } else if (address.topic().equals(Topics.HOLES)) {
            holes.compute(address.key(), (key, old) -> value == null ? null : Hole.read(value));
        }
    }
}
