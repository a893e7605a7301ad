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
import dev.tickweave.rules.market.MarketTask;
import dev.tickweave.rules.task.Address;
import dev.tickweave.rules.task.Input;
import dev.tickweave.rules.task.Journal;
import dev.tickweave.rules.task.Outbox;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** The enricher's steps without Kafka, on a clock that the test moves, so that commits and crashes fall where it says. */
public final class Rig {
    public final Rows rows = new Rows();
    /** The compacted holes topic. */
    public final Map<String, Hole> holes = new LinkedHashMap<>();

    private final MeterRegistry meters = new SimpleMeterRegistry();
    private final Outbox outbox = new Outbox(0, meters, this::deliver);
    private final MemoryContextLog log = new MemoryContextLog();
    private final NavigableMap<String, byte[]> changelog = new TreeMap<>();
    private final TickAdmission ticks = new TickAdmission(1, outbox);
    private final MarketTask.Setup setup;
    private MarketTask market;
    private long nowMicros = Events.T0 + 400 * Micros.DAY;
    private long offset;
    private long changelogRecords;

    public Rig() {
        this(Map.of());
    }

    public Rig(Map<String, String> variables) {
        EnricherSettings settings = EnricherSettings.from(new Settings(variables));
        setup = new MarketTask.Setup(log, settings.articleReader(), settings.alerts(), 1);
        restart();
    }

    /** Forgets all that is not in the changelog. Call it right after a commit. */
    public Rig restart() {
        Journal journal = new Journal(new TreeMap<>(changelog), (key, value) -> {
            changelogRecords++;
            assertThat(value == null ? 0 : value.length).as("bytes of " + key).isLessThan(1_000_000);
            changelog.compute(key, (unused, old) -> value);
        });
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
        ticks.settle(nowMicros);
        deliver(new Address(Routing.TOPIC, 0, Routing.SIGNAL), SignalJson.toBytes(signal));
        return commit();
    }

    public Rig commit() {
        ticks.settle(nowMicros);
        market.settle(nowMicros);
        outbox.flush();
        return this;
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

    private void deliver(Address address, byte[] value) {
        if (address.topic().equals(Routing.TOPIC)) {
            market.accept(new Input(Routing.TOPIC, 0, 0, 0, address.key(), value), nowMicros);
        } else if (address.topic().startsWith(Topics.TABLE_PREFIX)) {
            rows.add(value);
        } else if (address.topic().equals(Topics.HOLES)) {
            holes.compute(address.key(), (key, old) -> value == null ? null : Hole.read(value));
        }
    }
}
