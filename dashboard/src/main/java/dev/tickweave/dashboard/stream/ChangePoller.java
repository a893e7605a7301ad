package dev.tickweave.dashboard.stream;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.table.ColumnType;
import dev.tickweave.core.table.Table;
import dev.tickweave.core.table.Tables;
import dev.tickweave.dashboard.overview.Instruments;
import dev.tickweave.dashboard.overview.PipelineStatus;
import dev.tickweave.dashboard.warehouse.Sql;
import dev.tickweave.dashboard.warehouse.Warehouse;
import dev.tickweave.dashboard.warehouse.WarehouseException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;

/**
 * Reads the newest rows once for all subscribers, and sends each the changes. With no subscribers it reads nothing.
 * Subscribers come and go on any thread; one thread calls {@link #poll}.
 */
final class ChangePoller {
    /** A refill revises candles a few minutes old, so more than the forming one is watched. */
    private static final String CANDLES = """
            SELECT recent.* FROM charted_instruments i, unnest('{1m, 5m}'::text[], '{10, 3}'::int[]) AS w(name, depth),
            LATERAL (SELECT %s FROM candles WHERE %s AND symbol = i.symbol AND width = w.name
                ORDER BY venue DESC, window_start DESC LIMIT w.depth) recent""".formatted(Sql.output(Tables.CANDLES), Sql.venueIs("i.venue"));

    private static final int WATCHED_ROWS = 200;

    private final Warehouse warehouse;
    private final PipelineStatus status;
    private final Set<Subscriber> subscribers = ConcurrentHashMap.newKeySet();
    private final Changes instruments = new Changes("instrument", true);
    private final Changes candles = new Changes(Event.CANDLE, true);
    private final Changes news = new Changes("news", false);
    private final Changes alerts = new Changes("alert", false);

    ChangePoller(Warehouse warehouse, PipelineStatus status) {
        this.warehouse = warehouse;
        this.status = status;
    }

    void add(Subscriber subscriber) {
        subscribers.add(subscriber);
    }

    void remove(Subscriber subscriber) {
        subscribers.remove(subscriber);
    }

    int size() {
        return subscribers.size();
    }

    void poll() {
        List<Subscriber> present = List.copyOf(subscribers);
        if (present.isEmpty()) {
            List.of(instruments, candles, news, alerts).forEach(Changes::forget);
            return;
        }
        List<Event> events = read(present);
        Map<Map<String, String>, String> framesByWish = new HashMap<>();
        for (Subscriber subscriber : present) {
            if (!subscriber.offer(
                    framesByWish.computeIfAbsent(subscriber.wanted(), wanted -> frames(events, wanted)))) {
                subscribers.remove(subscriber);
            }
        }
    }

    /** The status comes last, so a client that has seen one knows that every later change will reach it. */
    private List<Event> read(List<Subscriber> present) {
        List<Event> events = new ArrayList<>();
        try {
            events.addAll(candles.in(warehouse.query(recentCandles(present)).list()));
            events.addAll(instruments.in(Instruments.read(warehouse).list()));
            events.addAll(news.in(newest(Tables.NEWS, "known_at")));
            events.addAll(alerts.in(newest(Tables.ALERTS, "event_time")));
            events.add(Event.of("status", status.require()));
        } catch (WarehouseException e) {
            events.add(Event.of("status", status.failed(e)));
        }
        return events;
    }

    private static Sql recentCandles(List<Subscriber> present) {
        Sql sql = Sql.of(CANDLES);
        if (present.stream().allMatch(subscriber -> subscriber.wanted().containsKey("symbol"))) {
            sql.add(present.stream()
                    .map(subscriber -> subscriber.wanted().getOrDefault("symbol", ""))
                    .distinct()
                    .map(symbol -> sql.bind(symbol, ColumnType.TEXT))
                    .collect(Collectors.joining(", ", " WHERE i.symbol IN (", ")")));
        }
        return sql.add(" ORDER BY window_start");
    }

    private List<ObjectNode> newest(Table table, String time) {
        String newest = "SELECT %s FROM %s WHERE %s IS NOT NULL ORDER BY %s DESC, %s LIMIT %d"
                .formatted(
                        Sql.output(table), table.name(), time, time, table.key().get(0), WATCHED_ROWS);
        return warehouse
                .query(Sql.of("SELECT * FROM (" + newest + ") newest ORDER BY " + time))
                .list();
    }

    private static String frames(List<Event> events, Map<String, String> wanted) {
        return events.stream()
                .filter(event -> !event.name().equals(Event.CANDLE)
                        || wanted.entrySet().stream()
                                .allMatch(wish -> wish.getValue()
                                        .equals(event.row().path(wish.getKey()).asText())))
                .map(Event::frame)
                .collect(Collectors.joining());
    }
}
