package dev.tickweave.rules.market;

import static java.util.Objects.requireNonNull;

import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.Origin;
import dev.tickweave.core.signal.Signal;
import dev.tickweave.core.signal.SignalJson;
import dev.tickweave.core.table.RowBatchBuilder;
import dev.tickweave.core.table.Tables;
import dev.tickweave.core.time.Micros;
import dev.tickweave.rules.admission.Routing;
import dev.tickweave.rules.alerts.AlertSettings;
import dev.tickweave.rules.context.Context;
import dev.tickweave.rules.joins.RecentTrades;
import dev.tickweave.rules.task.Address;
import dev.tickweave.rules.task.Input;
import dev.tickweave.rules.task.Journal;
import dev.tickweave.rules.task.Outbox;
import io.micrometer.core.instrument.composite.CompositeMeterRegistry;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The market tasks without Kafka, for working some instruments out again from their stored ticks. They start from
 * nothing, with no news and no macro values, and end with the journal entries that an enricher can go on from.
 */
public final class OfflineMarket {
    /** Longer than any patience, so that all that was fed has gone quiet by the end. */
    private static final long FED_AGO = 3 * Micros.MINUTE;

    private static final int ORIGIN = Tables.RAW_TRADES.indexOf("origin");
    private static final int VENUE = Tables.RAW_TRADES.indexOf("venue");
    private static final int SYMBOL = Tables.RAW_TRADES.indexOf("symbol");

    private final List<NavigableMap<String, byte[]>> before;
    private final List<NavigableMap<String, byte[]>> after = new ArrayList<>();
    private final List<MarketTask> tasks = new ArrayList<>();
    private final long nowMicros;
    private @Nullable RowBatchBuilder batch;
    private @Nullable Instrument batched;

    /**
     * @param journals each task's stored entries
     * @param rebuilt the instruments that start afresh; the entries of the others stay as they are
     */
    public OfflineMarket(
            List<NavigableMap<String, byte[]>> journals,
            Predicate<Instrument> rebuilt,
            AlertSettings alerts,
            BiConsumer<Address, byte @Nullable []> out,
            long nowMicros) {
        this.before = journals;
        this.nowMicros = nowMicros;
        // The users' alerts stay as they were raised, under the rules and with the headlines of their time.
        MarketTask.Setup setup = new MarketTask.Setup(Context.none(), alerts.builtInOnly(), journals.size());
        for (NavigableMap<String, byte[]> stored : journals) {
            NavigableMap<String, byte[]> entries = new TreeMap<>(stored);
            BiConsumer<String, byte @Nullable []> store = (key, value) -> entries.compute(key, (unused, old) -> value);
            Outbox outbox = new Outbox(tasks.size(), new CompositeMeterRegistry(), out);
            forget(rebuilt, outbox, new Journal(new TreeMap<>(entries), store));
            NavigableMap<String, byte[]> shared =
                    new TreeMap<>(entries.subMap(MarketTask.RECENT, MarketTask.RECENT + Character.MAX_VALUE));
            tasks.add(new MarketTask(setup, tasks.size(), outbox, new Journal(shared, store), nowMicros - FED_AGO));
            after.add(entries);
        }
    }

    /** Takes a row of {@code raw_trades} as history, however it first came: nothing is too late, and nothing notifies. */
    public void add(@Nullable Object[] row) {
        if (batched == null
                || !batched.symbol().equals(row[SYMBOL])
                || !batched.venue().equals(row[VENUE])) {
            sendBatch();
            batched = new Instrument((String) requireNonNull(row[VENUE]), (String) requireNonNull(row[SYMBOL]));
        }
        RowBatchBuilder rows = batch == null ? new RowBatchBuilder(Tables.RAW_TRADES) : batch;
        batch = rows;
        row[ORIGIN] = Origin.REPLAY.label();
        if (rows.add(row).isFull()) {
            sendBatch();
        }
    }

    public void signal(Signal.AboutInstrument signal) {
        sendBatch();
        send(taskOf(signal.instrument()), Routing.SIGNAL, SignalJson.toBytes(signal));
    }

    /** Gives out all that the day which starts at this time has made. Its windows close, unless it may still go on. */
    public void endDay(long dayMicros) {
        sendBatch();
        byte[] flush = SignalJson.toBytes(new Signal.Flush("day", dayMicros + Micros.DAY < nowMicros - FED_AGO));
        for (MarketTask task : tasks) {
            send(task, Routing.SIGNAL, flush);
            task.settle(nowMicros - FED_AGO);
        }
    }

    /** Lets the clock reach the present, which closes every window that has ended. */
    public void finish() {
        sendBatch();
        tasks.forEach(task -> task.settle(nowMicros));
    }

    /**
     * By task, the entries to put, and as null those to delete.
     *
     * @param keepRules whether the users' rules still remember their alerts, as they must unless those are forgotten
     */
    public Map<Integer, Map<String, byte @Nullable []>> changes(boolean keepRules) {
        Map<Integer, Map<String, byte @Nullable []>> changes = new TreeMap<>();
        for (int task = 0; task < tasks.size(); task++) {
            Map<String, byte[]> old = before.get(task);
            Map<String, byte[]> next = after.get(task);
            Map<String, byte @Nullable []> changed = new TreeMap<>();
            Stream.concat(old.keySet().stream(), next.keySet().stream())
                    .filter(key -> !Arrays.equals(old.get(key), next.get(key)))
                    .filter(key -> !(keepRules && Journal.isWithin(key, InstrumentStream.RULES)))
                    .forEach(key -> changed.put(key, next.get(key)));
            changes.put(task, changed);
        }
        return changes;
    }

    private static void forget(Predicate<Instrument> instruments, Outbox outbox, Journal journal) {
        Journal names = journal.section(MarketTask.NAMES);
        names.restore(in -> {
            Instrument instrument = new Instrument(in.text(), in.text());
            if (instruments.test(instrument)) {
                names.remove(MarketTask.nameOf(instrument));
                journal.section(MarketTask.INSTRUMENTS)
                        .section(MarketTask.nameOf(instrument))
                        .discard();
            }
        });
        new RecentTrades(outbox, journal.section(MarketTask.RECENT)).forget(instruments);
    }

    private void sendBatch() {
        if (batch != null) {
            send(taskOf(requireNonNull(batched)), Routing.TICKS, batch.toBytes());
            batch = null;
        }
    }

    private MarketTask taskOf(Instrument instrument) {
        return tasks.get(Routing.hash(instrument) % tasks.size());
    }

    private void send(MarketTask task, String key, byte[] value) {
        task.accept(new Input(Routing.TOPIC, 0, 0, 0, key, value), nowMicros - FED_AGO);
    }
}
