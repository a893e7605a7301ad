package dev.tickweave.sink.store;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.store.Delivery;
import dev.tickweave.core.table.Table;
import org.jspecify.annotations.Nullable;

/** One row of a delivery. */
public record DeliveredRow(Delivery delivery, int index) {
    public Table table() {
        return delivery.batch().table();
    }

    public @Nullable Object get(int column) {
        return delivery.batch().get(index, column);
    }

    public @Nullable Object get(String column) {
        return delivery.batch().get(index, column);
    }

    public ObjectNode toJson() {
        return RowJson.of(delivery.batch(), index);
    }

    public void refuse(String reason) {
        delivery.refusals().refuse(index, reason);
    }
}
