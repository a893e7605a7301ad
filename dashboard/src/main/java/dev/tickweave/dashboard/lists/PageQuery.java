package dev.tickweave.dashboard.lists;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.candle.Width;
import dev.tickweave.core.table.Column;
import dev.tickweave.core.table.ColumnType;
import dev.tickweave.core.table.Table;
import dev.tickweave.dashboard.request.Arguments;
import dev.tickweave.dashboard.request.Parameter;
import dev.tickweave.dashboard.request.RequestException;
import dev.tickweave.dashboard.warehouse.Rows;
import dev.tickweave.dashboard.warehouse.Sql;
import dev.tickweave.dashboard.warehouse.Warehouse;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Reads one page of a list. With {@code from} or {@code after} it reads forward from there, and otherwise back from the
 * end. Pages are bounded by key, so new rows never shift or repeat them, and a late page costs no more than the first.
 */
public final class PageQuery {
    private final Listing listing;
    private final Arguments arguments;
    private final List<Column> order;
    private final boolean forward;

    public PageQuery(Listing listing, Arguments arguments) {
        this.listing = listing;
        this.arguments = arguments;
        this.order = listing.order();
        if (has(Listing.AFTER) && has(Listing.BEFORE)) {
            throw RequestException.bad("after and before cannot be used together");
        }
        Instant from = arguments.time(Listing.FROM).orElse(Instant.MIN);
        if (arguments.time(Listing.TO).filter(from::isAfter).isPresent()) {
            throw RequestException.bad("from is later than to");
        }
        this.forward = has(Listing.AFTER) || (has(Listing.FROM) && !has(Listing.BEFORE));
    }

    public Page read(Warehouse warehouse) {
        Rows found = find(warehouse);
        boolean more = found.list().size() > arguments.limit();
        List<ObjectNode> rows = new ArrayList<>(more ? found.list().subList(0, arguments.limit()) : found.list());
        if (rows.isEmpty()) {
            return Page.whole(found);
        }
        if (!forward) {
            Collections.reverse(rows);
        }
        boolean earlier = forward ? has(Listing.AFTER) : more;
        boolean later = forward ? more : has(Listing.BEFORE);
        return new Page(
                new Rows(found.columns(), rows),
                earlier ? beside(Listing.BEFORE, rows.get(0)) : null,
                later ? beside(Listing.AFTER, rows.get(rows.size() - 1)) : null);
    }

    private Rows find(Warehouse warehouse) {
        Width width = Width.parse("width", arguments.get(Listing.WIDTH).orElseThrow());
        if (width == Width.M1) {
            return warehouse.query(sql());
        }
        Parameter side = forward ? Listing.AFTER : Listing.BEFORE;
        List<String> position = arguments
                .get(side)
                .map(word -> Position.read(side, word, order))
                .orElse(List.of());
        return new WiderCandleQuery(warehouse, arguments, width, forward, position).read();
    }

    private Arguments beside(Parameter side, ObjectNode row) {
        return arguments.without(Listing.AFTER).without(Listing.BEFORE).with(side, Position.of(row, order));
    }

    private Sql sql() {
        Table table = listing.table();
        Sql sql = Sql.of("SELECT " + Sql.output(table) + " FROM ");
        String name = listing.source();
        String direction = forward ? "" : " DESC";
        // One row more than asked for tells whether there is another page.
        String firstRows = names(direction) + " LIMIT " + (arguments.limit() + 1);
        if (!listing.indexedByInstrument() || !(has(Parameter.VENUE) || has(Parameter.SYMBOL))) {
            return sql.add(name + " WHERE " + conditions(sql, listing.filters()) + " ORDER BY " + firstRows);
        }
        // Each instrument that fits is read along its own index, and the results are merged.
        List<Filter> others = listing.filters().stream()
                .filter(filter -> !Listing.INSTRUMENT.contains(filter))
                .toList();
        return sql.add(instruments(sql, arguments) + " AS i(own_venue, own_symbol), LATERAL (SELECT * FROM " + name)
                .add(" WHERE " + Sql.venueIs("own_venue") + " AND symbol = own_symbol AND " + conditions(sql, others))
                .add(" ORDER BY venue" + direction + ", " + firstRows + ") AS own ORDER BY " + firstRows);
    }

    /** A subquery for the venue and symbol of each instrument that the arguments allow. */
    static String instruments(Sql sql, Arguments arguments) {
        Optional<String> venue = arguments.get(Parameter.VENUE).map(value -> sql.bind(value, ColumnType.TEXT));
        Optional<String> symbol = arguments.get(Parameter.SYMBOL).map(value -> sql.bind(value, ColumnType.TEXT));
        if (venue.isPresent() && symbol.isPresent()) {
            return "(SELECT " + venue.get() + ", " + symbol.get() + ")";
        }
        String half = venue.map(value -> "venue = " + value)
                .or(() -> symbol.map(value -> "symbol = " + value))
                .orElse("true");
        return "(SELECT venue, symbol FROM charted_instruments WHERE " + half + ")";
    }

    private String conditions(Sql sql, List<Filter> filters) {
        String time = Sql.quoted(order.get(0).name());
        List<String> conditions = new ArrayList<>();
        // Rows adopted from a user's own table have no key, and so no place in the order.
        order.forEach(column -> conditions.add(Sql.quoted(column.name()) + " IS NOT NULL"));
        for (Filter filter : filters) {
            arguments
                    .get(filter.parameter())
                    .ifPresent(value ->
                            conditions.add(filter.condition().replace("?", sql.bind(value, ColumnType.TEXT))));
        }
        arguments
                .get(Listing.FROM)
                .ifPresent(from -> conditions.add(time + " >= " + sql.bind(from, ColumnType.TIMESTAMP)));
        arguments.get(Listing.TO).ifPresent(to -> conditions.add(time + " < " + sql.bind(to, ColumnType.TIMESTAMP)));

        Parameter side = forward ? Listing.AFTER : Listing.BEFORE;
        arguments.get(side).ifPresent(word -> {
            List<String> values = Position.read(side, word, order);
            List<String> bound = IntStream.range(0, order.size())
                    .mapToObj(i -> sql.bind(values.get(i), order.get(i).type()))
                    .toList();
            String beyond = forward ? " >" : " <";
            // The first is implied by the second, but it is the one that an index can start from.
            conditions.add(time + beyond + "= " + bound.get(0));
            conditions.add("(" + names("") + ")" + beyond + " (" + String.join(", ", bound) + ")");
        });
        return String.join(" AND ", conditions);
    }

    private String names(String direction) {
        return order.stream()
                .map(column -> Sql.quoted(column.name()) + direction)
                .collect(Collectors.joining(", "));
    }

    private boolean has(Parameter parameter) {
        return arguments.get(parameter).isPresent();
    }
}
