package dev.tickweave.rules.rollups;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.tickweave.core.kafka.EnricherDrain;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.signal.Signal;
import dev.tickweave.core.signal.SignalJson;
import dev.tickweave.rules.rollups.declaration.Rollup;
import dev.tickweave.rules.task.Address;
import dev.tickweave.rules.task.Input;
import dev.tickweave.rules.task.Journal;
import dev.tickweave.rules.task.Outbox;
import dev.tickweave.rules.task.Step;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.kafka.common.utils.Utils;

/** The rollups of one partition of the rollups topic. A rollup has a single owner, since a rank needs all its groups. */
public final class RollupTask implements Step {
    /** The internal topic between the streams and these tasks. */
    public static final String TOPIC = "rollups";

    /** That topic's partition count. Stored state depends on this never changing. */
    public static final int COUNT = 4;

    /** Where a flush signal goes. No rollup's name starts with a dash. */
    public static final Address FLUSH = new Address(TOPIC, Address.EVERY_PARTITION, "-flush");

    /** The streams write to the topic by the name that the broker knows, so that each is a sub-topology of its own. */
    private static final String FULL_TOPIC = Topics.ENRICHER_GROUP + '-' + TOPIC + "-repartition";

    /**
     * What all rollup tasks share.
     *
     * @param flushParts how many tasks in the whole topology acknowledge a flush
     */
    public record Setup(List<Rollup> rollups, InputLog log, int flushParts) {}

    private final int partition;
    private final int flushParts;
    private final Outbox outbox;
    private final Journal flushJournal;
    private final Journal shelf;
    private final Map<String, OpenWindows> rollups = new LinkedHashMap<>();
    private final List<Signal.Flush> flushes = new ArrayList<>();
    private boolean shelfRead;

    public RollupTask(Setup setup, int partition, Outbox outbox, Journal journal, long nowMicros) {
        this(setup, Panes.Limits.STATED, partition, outbox, journal, nowMicros);
    }

    RollupTask(Setup setup, Panes.Limits limits, int partition, Outbox outbox, Journal journal, long nowMicros) {
        this.partition = partition;
        this.outbox = outbox;
        flushParts = setup.flushParts();
        flushJournal = journal.section("flushes");
        flushJournal.restore(in -> flushes.add(new Signal.Flush(in.text(), in.bool())));
        shelf = journal.section("shelf");
        for (Rollup rollup : setup.rollups()) {
            if (addressOf(rollup).partition() == partition) {
                Journal own = journal.section("rollups").section(rollup.name());
                rollups.put(rollup.name(), new OpenWindows(rollup, setup.log(), limits, outbox, own, nowMicros));
            }
        }
    }

    static Address addressOf(Rollup rollup) {
        return new Address(
                FULL_TOPIC, Utils.toPositive(Utils.murmur2(rollup.name().getBytes(UTF_8))) % COUNT, rollup.name());
    }

    @Override
    public void accept(Input input, long nowMicros) {
        readShelf(nowMicros);
        String name = requireNonNull(input.key());
        byte[] value = requireNonNull(input.value());
        OpenWindows windows = rollups.get(name);
        if (windows != null) {
            windows.add(value, nowMicros);
        } else if (name.equals(FLUSH.key())) {
            Signal.Flush flush = (Signal.Flush) SignalJson.read(value);
            flushes.add(flush);
            flushJournal.put(flush.token(), out -> out.text(flush.token()).bool(flush.closeWindows()));
        } else {
            // Shipped just before a restart with another file. It waits until its rollup is declared again.
            shelf.section(name)
                    .put(input.offset(), out -> out.unsigned(input.offset()).bytes(value));
        }
    }

    @Override
    public void settle(long nowMicros) {
        readShelf(nowMicros);
        if (flushes.isEmpty()) {
            rollups.values().forEach(windows -> windows.settle(nowMicros));
            return;
        }
        boolean toLake = flushes.stream().anyMatch(Signal.Flush::closeWindows);
        boolean done = true;
        for (OpenWindows windows : rollups.values()) {
            done &= windows.flush(toLake, nowMicros);
        }
        if (done) {
            for (Signal.Flush flush : flushes) {
                flushJournal.remove(flush.token());
                outbox.send(
                        new Address(Topics.FLUSHES, 0, null),
                        EnricherDrain.acknowledgement(flush.token(), "rollups-" + partition, flushParts));
            }
            flushes.clear();
        }
    }

    /** Not in the constructor, where a task can neither write nor send. */
    private void readShelf(long nowMicros) {
        if (shelfRead) {
            return;
        }
        shelfRead = true;
        rollups.forEach((name, windows) -> {
            Map<Long, byte[]> shipments = new TreeMap<>();
            shelf.section(name).restore(in -> shipments.put(in.unsigned(), in.bytes()));
            shipments.forEach((offset, shipment) -> {
                windows.add(shipment, nowMicros);
                shelf.section(name).remove(offset);
            });
        });
    }
}
