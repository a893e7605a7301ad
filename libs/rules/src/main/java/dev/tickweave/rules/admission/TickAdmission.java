package dev.tickweave.rules.admission;

import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.TickJson;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.core.table.RowBatchBuilder;
import dev.tickweave.core.table.Tables;
import dev.tickweave.core.time.Times;
import dev.tickweave.rules.task.Address;
import dev.tickweave.rules.task.Input;
import dev.tickweave.rules.task.Outbox;
import dev.tickweave.rules.task.Step;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Reads one partition of {@code trades_topic}. A bad record becomes a dead letter. The rest are batched by the task
 * that owns their instrument, and each batch goes both to that task and to {@code raw_trades}.
 */
public final class TickAdmission implements Step {
    private static final int MOST_HELD = 8_192;

    private final int marketTasks;
    private final Outbox outbox;
    private final Map<Instrument, List<Admitted>> held = new LinkedHashMap<>();
    private int heldCount;

    public TickAdmission(int marketTasks, Outbox outbox) {
        this.marketTasks = marketTasks;
        this.outbox = outbox;
    }

    @Override
    public void accept(Input input, long nowMicros) {
        TickJson record;
        try {
            record = TickJson.read(input.value());
            Times.requireNotFuture("timestamp", record.tick().timeMicros(), nowMicros);
        } catch (RefusedException e) {
            outbox.deadLetter(input.refused(e));
            return;
        }
        held.computeIfAbsent(record.tick().instrument(), instrument -> new ArrayList<>())
                .add(new Admitted(
                        record.tick(),
                        record.receivedMicros(),
                        input.kafkaMicros(),
                        input.partition(),
                        input.offset()));
        if (++heldCount >= MOST_HELD) {
            settle(nowMicros);
        }
    }

    @Override
    public void settle(long nowMicros) {
        Map<Integer, RowBatchBuilder> batches = new HashMap<>();
        held.forEach((instrument, ticks) -> {
            int task = Routing.hash(instrument) % marketTasks;
            for (Admitted tick : ticks) {
                RowBatchBuilder batch = batches.computeIfAbsent(task, unused -> new RowBatchBuilder(Tables.RAW_TRADES));
                tick.addTo(batch);
                if (batch.isFull()) {
                    send(task, batch);
                    batches.remove(task);
                }
            }
        });
        batches.forEach(this::send);
        held.clear();
        heldCount = 0;
    }

    private void send(int task, RowBatchBuilder batch) {
        byte[] bytes = batch.toBytes();
        outbox.send(new Address(Routing.TOPIC, task, Routing.TICKS), bytes);
        outbox.send(new Address(Topics.of(Tables.RAW_TRADES), task, null), bytes);
    }
}
