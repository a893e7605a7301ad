package dev.tickweave.sink.store;

import dev.tickweave.core.store.Delivery;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Each table's uncommitted rows, for a store that writes them all at its commit. */
public final class UncommittedRows {
    private final Map<String, List<DeliveredRow>> byTable = new HashMap<>();

    public void add(Delivery delivery) {
        List<DeliveredRow> rows = byTable.computeIfAbsent(delivery.shard().table(), table -> new ArrayList<>());
        for (int i = 0; i < delivery.batch().size(); i++) {
            rows.add(new DeliveredRow(delivery, i));
        }
    }

    public int count(String table) {
        return byTable.getOrDefault(table, List.of()).size();
    }

    /** Removes and returns a table's rows, in the order they came. */
    public List<DeliveredRow> take(String table) {
        return Objects.requireNonNullElse(byTable.remove(table), List.of());
    }

    public void discard(String table) {
        byTable.remove(table);
    }
}
