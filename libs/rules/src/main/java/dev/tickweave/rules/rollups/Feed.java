package dev.tickweave.rules.rollups;

import static java.util.Objects.requireNonNull;

import dev.tickweave.core.refusal.Refusal;
import dev.tickweave.rules.rollups.declaration.Condition;
import dev.tickweave.rules.rollups.declaration.DeclaredStream;
import dev.tickweave.rules.rollups.declaration.Field;
import dev.tickweave.rules.rollups.declaration.Formula;
import dev.tickweave.rules.rollups.declaration.Formula.Statistic;
import dev.tickweave.rules.rollups.declaration.Rollup;
import dev.tickweave.rules.task.Input;
import dev.tickweave.rules.task.Outbox;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Adds one partition's records up for one rollup, and ships the sums to the task that owns the rollup. */
final class Feed {
    /** Even with the longest sums and one more record of the largest size, a shipment fits a broker's limit of 1 MB. */
    private static final int FULL_BYTES = 192 * 1024;

    private static final int BYTES_PER_FIGURE = 40;
    private static final int COUNTS_RECORDS = -1;

    private record Place(long pane, String group) {}

    /** An aggregate that this stream feeds, with its fields' positions in the stream's records. */
    private record Reading(int slot, int field, List<Predicate<@Nullable Object[]>> tests, boolean anyTest) {
        @Nullable
        Object valueIn(@Nullable Object[] record) {
            boolean passes = !anyTest;
            for (int i = 0; i < tests.size() && passes != anyTest; i++) {
                passes = tests.get(i).test(record);
            }
            if (!passes) {
                return null;
            }
            return field == COUNTS_RECORDS ? true : record[field];
        }
    }

    private final Rollup rollup;
    private final TopicPartition source;
    private final Outbox outbox;
    private final List<Statistic> statistics;
    private final int[] groupFields;
    private final List<Reading> readings = new ArrayList<>();
    private final Map<Place, Shipment.Cell> cells = new LinkedHashMap<>();
    private long newestMicros = Watermark.NEVER;
    private long shippedOffset;
    private int bytes;

    Feed(Rollup rollup, DeclaredStream stream, int partition, Outbox outbox) {
        this.rollup = rollup;
        this.outbox = outbox;
        source = new TopicPartition(stream.topic(), partition);
        statistics = Totals.statisticsOf(rollup);
        groupFields = rollup.groupBy().stream()
                .map(Field::name)
                .mapToInt(stream::indexOf)
                .toArray();
        List<Formula.Aggregate> aggregates = rollup.aggregates();
        for (int slot = 0; slot < aggregates.size(); slot++) {
            Formula.Aggregate aggregate = aggregates.get(slot);
            if (aggregate.topics().contains(stream.topic())) {
                String field = aggregate.field();
                readings.add(new Reading(
                        slot,
                        field == null ? COUNTS_RECORDS : stream.indexOf(field),
                        aggregate.conditions().stream()
                                .map(condition -> test(condition, stream))
                                .toList(),
                        aggregate.anyCondition()));
            }
        }
    }

    void add(Input input, @Nullable Object[] record, long timeMicros) {
        String group = Groups.pack(record, groupFields);
        if (group.length() > Groups.LONGEST_BYTES) {
            LeftOut.record(
                    outbox,
                    input,
                    rollup.name(),
                    Refusal.TOO_LARGE.because("left out of " + rollup.name()
                            + ": its group_by values are longer than the limit of " + Groups.LONGEST_BYTES + " bytes"));
            return;
        }
        Shipment.Cell cell = cells.computeIfAbsent(new Place(rollup.windows().paneOf(timeMicros), group), place -> {
            bytes += 2 * group.length() + statistics.size() * BYTES_PER_FIGURE;
            return new Shipment.Cell(place.pane(), group, new Totals(statistics), new ArrayList<>(2));
        });
        for (Reading reading : readings) {
            Object value = reading.valueIn(record);
            if (value != null) {
                cell.totals.add(reading.slot(), value);
            }
        }
        cell.records().add(input);
        newestMicros = Math.max(newestMicros, timeMicros);
        bytes += requireNonNull(input.value()).length;
        if (bytes >= FULL_BYTES) {
            ship(input.offset() + 1);
        }
    }

    /** Ships even when every record was refused, since the owner waits for a partition that it has not seen the end of. */
    void ship(long nextOffset) {
        if (nextOffset > shippedOffset) {
            outbox.send(
                    RollupTask.addressOf(rollup),
                    new Shipment(source, nextOffset, newestMicros, cells.values()).toBytes());
            cells.clear();
            newestMicros = Watermark.NEVER;
            shippedOffset = nextOffset;
            bytes = 0;
        }
    }

    private static Predicate<@Nullable Object[]> test(Condition condition, DeclaredStream stream) {
        int field = stream.indexOf(condition.field());
        return record -> {
            Object value = record[field];
            return value != null && condition.holds(value);
        };
    }
}
