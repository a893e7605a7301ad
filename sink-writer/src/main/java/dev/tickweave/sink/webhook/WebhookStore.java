package dev.tickweave.sink.webhook;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.alert.Alert;
import dev.tickweave.core.settings.stores.WebhookSettings;
import dev.tickweave.core.store.Advance;
import dev.tickweave.core.store.Delivery;
import dev.tickweave.core.store.Shard;
import dev.tickweave.core.store.Store;
import dev.tickweave.core.table.RowBatch;
import dev.tickweave.sink.store.DeliveredRow;
import dev.tickweave.sink.store.UncommittedRows;
import java.time.Clock;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Posts the live alerts of one record, then saves its position. A crash between the two posts them again, with the same
 * idempotency keys.
 */
public final class WebhookStore implements Store {
    private final String own;
    private final Set<String> names;
    private final Webhook webhook;
    private final Positions positions;
    private final UncommittedRows pending = new UncommittedRows();
    /** The alerts already posted of a record that is not yet done, so that a retry does not repeat them. */
    private final Set<String> posted = new HashSet<>();

    /** @param names those of all webhooks. An alert for any other goes to the one with no name */
    public WebhookStore(WebhookSettings settings, Set<String> names, Positions positions, Clock clock) {
        this.own = settings.name();
        this.names = names;
        this.webhook = new Webhook(settings, clock, Webhook::sleep);
        this.positions = positions;
    }

    @Override
    public String name() {
        return nameOf(own);
    }

    static String nameOf(String destination) {
        return destination.isEmpty() ? "webhook" : "webhook-" + destination;
    }

    @Override
    public Duration commitInterval() {
        return Duration.ZERO;
    }

    @Override
    public boolean takes(RowBatch batch) {
        return IntStream.range(0, batch.size()).anyMatch(row -> isLive(batch, row));
    }

    @Override
    public OptionalLong position(Shard shard) {
        return OptionalLong.of(positions.read(shard));
    }

    @Override
    public Optional<Map<Shard, Long>> positions(String table) {
        return Optional.empty();
    }

    @Override
    public void add(Delivery delivery) {
        pending.add(delivery);
    }

    @Override
    public boolean isFull(String table) {
        return true;
    }

    @Override
    public boolean commit(String table, List<Advance> advances) {
        List<DeliveredRow> rows = pending.take(table);
        if (!advances.stream().allMatch(advance -> position(advance.shard()).equals(advance.expected()))) {
            return false;
        }
        for (DeliveredRow row : rows) {
            String id = String.valueOf(row.get("alert_id"));
            if (isLive(row.delivery().batch(), row.index()) && !posted.contains(id)) {
                ObjectNode alert = row.toJson();
                String wanted = alert.path("evidence").path(Alert.DESTINATION).asText("");
                if (own.equals(names.contains(wanted) ? wanted : "")) {
                    webhook.post(alert).ifPresent(row::refuse);
                }
                posted.add(id);
            }
        }
        advances.forEach(advance -> positions.write(advance.shard(), advance.next()));
        posted.clear();
        return true;
    }

    @Override
    public void discard(String table) {
        pending.discard(table);
    }

    @Override
    public void upkeep(String table) {
        positions.refresh();
    }

    @Override
    public void close() {}

    private static boolean isLive(RowBatch batch, int row) {
        return Objects.equals(batch.get(row, "live"), true);
    }
}
