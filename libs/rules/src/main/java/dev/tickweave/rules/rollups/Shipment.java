package dev.tickweave.rules.rollups;

import static java.util.Objects.requireNonNull;

import dev.tickweave.core.binary.BinaryReader;
import dev.tickweave.core.binary.BinaryWriter;
import dev.tickweave.core.time.Micros;
import dev.tickweave.rules.rollups.declaration.Formula.Statistic;
import dev.tickweave.rules.task.Input;
import java.util.Collection;
import java.util.List;
import org.apache.kafka.common.TopicPartition;

/**
 * What one input partition gave one rollup in a commit, already added up by pane and group.
 *
 * @param nextOffset how far the partition has been read, refused records included
 * @param newestMicros the latest event time among these records
 */
record Shipment(TopicPartition source, long nextOffset, long newestMicros, Collection<Cell> cells) {
    private static final int FORMAT_VERSION = 1;

    /** One group's share of one pane. Its records come along unparsed, in case they must become dead letters. */
    static final class Cell {
        final long pane;
        final String group;
        final Totals totals;
        private final List<Input> records;

        Cell(long pane, String group, Totals totals, List<Input> records) {
            this.pane = pane;
            this.group = group;
            this.totals = totals;
            this.records = records;
        }

        List<Input> records() {
            return records;
        }
    }

    byte[] toBytes() {
        BinaryWriter out = new BinaryWriter().unsigned(FORMAT_VERSION);
        out.text(source.topic())
                .unsigned(source.partition())
                .unsigned(nextOffset)
                .signed(newestMicros);
        return out.each(cells, cell -> {
                    cell.totals.writeTo(out.signed(cell.pane).text(cell.group));
                    out.each(
                            cell.records(),
                            record -> out.unsigned(nextOffset - record.offset())
                                    .signed(record.kafkaMicros() / Micros.MILLI)
                                    .bytes(requireNonNull(record.value())));
                })
                .toBytes();
    }

    static Shipment read(byte[] bytes, List<Statistic> statistics) {
        BinaryReader in = BinaryReader.versioned("A rollup's input", FORMAT_VERSION, bytes);
        String topic = in.text();
        int partition = in.count();
        long next = in.unsigned();
        long newest = in.signed();
        List<Cell> cells = in.each(() -> new Cell(
                in.signed(),
                in.text(),
                Totals.readFrom(in, statistics),
                in.each(() -> new Input(topic, partition, next - in.unsigned(), in.signed(), null, in.bytes()))));
        return new Shipment(new TopicPartition(topic, partition), next, newest, cells);
    }
}
