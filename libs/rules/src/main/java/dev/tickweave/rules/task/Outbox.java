package dev.tickweave.rules.task;

import dev.tickweave.core.alert.Alert;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.table.DeadLetter;
import dev.tickweave.core.table.RowBatchBuilder;
import dev.tickweave.core.table.Table;
import dev.tickweave.core.table.Tables;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Gathers one task's rows into batches. Owned by that task's thread, and emptied before each commit. */
public final class Outbox {
    private final int partition;
    private final MeterRegistry meters;
    private final BiConsumer<Address, byte @Nullable []> sender;
    private final BooleanSupplier hasTime;
    private final Map<String, RowBatchBuilder> closedRows = new LinkedHashMap<>();
    private final Map<String, RowBatchBuilder> formingRows = new LinkedHashMap<>();

    /** For work outside a transaction, which may take as long as it needs. */
    public Outbox(int partition, MeterRegistry meters, BiConsumer<Address, byte @Nullable []> sender) {
        this(partition, meters, sender, () -> true);
    }

    public Outbox(
            int partition,
            MeterRegistry meters,
            BiConsumer<Address, byte @Nullable []> sender,
            BooleanSupplier hasTime) {
        this.hasTime = hasTime;
        this.partition = partition;
        this.meters = meters;
        this.sender = sender;
    }

    /** Whether the transaction may take on more work. One that lasts too long is aborted, and would be every time. */
    public boolean hasTime() {
        return hasTime.getAsBoolean();
    }

    public void row(Table table, @Nullable Object... values) {
        add(closedRows, table, false, values);
    }

    /** A row of a window that is still open. Flush before adding the closed row of the same key. */
    public void formingRow(Table table, @Nullable Object... values) {
        add(formingRows, table, true, values);
    }

    public void deadLetter(DeadLetter letter) {
        count("dead_letters", "reason", letter.refusal().label());
        row(Tables.DEAD_LETTERS, letter.toRow());
    }

    public void alert(Alert alert) {
        count("alerts", "type", alert.type());
        row(Tables.ALERTS, alert.toRow());
        send(new Address(Topics.ALERTS, 0, alert.id()), alert.toJson());
    }

    public void send(Address address, byte @Nullable [] value) {
        sender.accept(address, value);
    }

    /** Adds one to the counter {@code tickweave_<name>_total}. */
    public void count(String name, String label, String value) {
        meters.counter("tickweave." + name, label, value).increment();
    }

    public void flush() {
        flush(closedRows);
        flush(formingRows);
    }

    private void flush(Map<String, RowBatchBuilder> batches) {
        batches.forEach(this::sendBatch);
        batches.clear();
    }

    private void add(Map<String, RowBatchBuilder> batches, Table table, boolean forming, @Nullable Object[] values) {
        RowBatchBuilder batch = batches.get(table.name());
        if (batch == null) {
            batch = new RowBatchBuilder(table, forming);
            batches.put(table.name(), batch);
        }
        if (batch.add(values).isFull()) {
            sendBatch(table.name(), batch);
            batches.remove(table.name());
        }
    }

    private void sendBatch(String table, RowBatchBuilder batch) {
        send(new Address(Topics.TABLE_PREFIX + table, partition, null), batch.toBytes());
    }
}
