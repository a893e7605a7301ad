package dev.tickweave.sink.supabase;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.settings.stores.SupabaseSettings;
import dev.tickweave.core.store.Advance;
import dev.tickweave.core.store.Declaration;
import dev.tickweave.core.store.Delivery;
import dev.tickweave.core.store.Shard;
import dev.tickweave.core.store.Store;
import dev.tickweave.core.table.RowBatch;
import dev.tickweave.core.table.Table;
import dev.tickweave.core.table.Tables;
import dev.tickweave.sink.store.DeliveredRow;
import dev.tickweave.sink.store.UncommittedRows;
import dev.tickweave.sink.warehouse.Retention;
import dev.tickweave.sink.warehouse.Statements;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Upserts rows, then moves their position. The API has no transaction across the two, so a crash between them repeats
 * the upserts, which changes nothing.
 */
public final class SupabaseStore implements Store {
    private static final String NAME = "supabase";
    private static final String POSITIONS = "tickweave_positions";
    private static final int ROWS_PER_REQUEST = 2_000;
    private static final int FULL_ROWS = 10_000;

    private final Postgrest api;
    private final Retention retention;
    private final UncommittedRows pending = new UncommittedRows();

    /** The others are declared here too, so that a project set up with only the first release's files goes on working. */
    private final Set<Table> declared = new HashSet<>(List.of(
            Tables.CANDLES,
            Tables.MACRO,
            Tables.NEWS_IMPACT,
            Tables.ALERTS,
            Tables.GAPS,
            Tables.DEAD_LETTERS,
            Tables.SOURCES));

    public SupabaseStore(SupabaseSettings settings, Retention retention) {
        this.api = new Postgrest(settings);
        this.retention = retention;
    }

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public Duration commitInterval() {
        return Duration.ofSeconds(1);
    }

    @Override
    public boolean takes(RowBatch batch) {
        return batch.table().is(Table.Trait.WAREHOUSE);
    }

    @Override
    public OptionalLong position(Shard shard) {
        JsonNode rows = api.call("GET", rowOf(shard) + "&select=next_offset", null, "");
        return rows.isEmpty()
                ? OptionalLong.empty()
                : OptionalLong.of(rows.path(0).path("next_offset").asLong());
    }

    @Override
    public Optional<Map<Shard, Long>> positions(String table) {
        return Optional.of(api.call("GET", rowsOf(table) + "&select=topic_id,partition,next_offset", null, "")
                .valueStream()
                .collect(Collectors.toMap(
                        row -> new Shard(
                                table,
                                row.path("topic_id").asText(),
                                row.path("partition").asInt()),
                        row -> row.path("next_offset").asLong())));
    }

    @Override
    public void add(Delivery delivery) {
        pending.add(delivery);
    }

    @Override
    public boolean isFull(String table) {
        return pending.count(table) >= FULL_ROWS;
    }

    @Override
    public boolean commit(String table, List<Advance> advances) {
        List<List<DeliveredRow>> statements = Statements.split(pending.take(table));
        boolean revised =
                statements.stream().anyMatch(rows -> rows.get(0).table().is(Table.Trait.REVISED));
        // Only old revisions could do harm, so only they are worth a look before the write.
        if (revised
                && !advances.stream()
                        .allMatch(advance -> position(advance.shard()).equals(advance.expected()))) {
            return false;
        }
        statements.forEach(this::write);
        boolean moved = advances.stream().allMatch(this::move);
        if (!moved && revised) {
            // Another writer overtook us after that look, and we may have undone its revisions. It must repeat them.
            advances.forEach(this::windBack);
        }
        return moved;
    }

    @Override
    public void discard(String table) {
        pending.discard(table);
        declared.removeIf(each -> each.name().equals(table) && !Tables.ALL.contains(each));
    }

    @Override
    public void upkeep(String table) {
        retention.trimIfDue(
                table,
                (before, atMost) -> api.call(
                                "POST",
                                "rpc/tickweave_trim",
                                Json.object()
                                        .put("table_name", table)
                                        .put("before", before.toString())
                                        .put("at_most", atMost),
                                "")
                        .asInt());
    }

    @Override
    public void close() {}

    private void write(List<DeliveredRow> rows) {
        Table table = rows.get(0).table();
        declare(table);
        for (int from = 0; from < rows.size(); from += ROWS_PER_REQUEST) {
            Statements.writeOrRefuse(rows.subList(from, Math.min(rows.size(), from + ROWS_PER_REQUEST)), some -> {
                ArrayNode body = Json.MAPPER.createArrayNode();
                some.forEach(row -> body.add(row.toJson()));
                return api.upsert(table, body);
            });
        }
    }

    private void declare(Table table) {
        if (!declared.contains(table)) {
            ObjectNode arguments = Json.object()
                    .put("table_name", table.name())
                    .put("column_list", new Declaration(table).columnList())
                    .put("time_column", table.timeColumn())
                    .put("per_record", table.is(Table.Trait.PER_RECORD));
            table.key().forEach(arguments.putArray("key_columns")::add);
            api.call("POST", "rpc/tickweave_declare_table", arguments, "");
            declared.add(table);
        }
    }

    /** Moves a position if it is the one expected: the reply lists the rows that were changed. */
    private boolean move(Advance advance) {
        Shard shard = advance.shard();
        ObjectNode position = Json.object().put("next_offset", advance.next());
        if (advance.expected().isPresent()) {
            String expected =
                    rowOf(shard) + "&next_offset=eq." + advance.expected().getAsLong();
            return !api.call("PATCH", expected, position, "return=representation")
                    .isEmpty();
        }
        position.put("store", NAME)
                .put("table_name", shard.table())
                .put("topic_id", shard.topicId())
                .put("partition", shard.partition());
        return !api.call(
                        "POST",
                        POSITIONS + "?on_conflict=store,table_name,topic_id,partition",
                        Json.MAPPER.createArrayNode().add(position),
                        "resolution=ignore-duplicates,return=representation")
                .isEmpty();
    }

    private void windBack(Advance advance) {
        ObjectNode position = Json.object().put("next_offset", advance.next());
        api.call("PATCH", rowOf(advance.shard()) + "&next_offset=gt." + advance.next(), position, "return=minimal");
    }

    private static String rowOf(Shard shard) {
        return rowsOf(shard.table()) + "&topic_id=eq." + shard.topicId() + "&partition=eq." + shard.partition();
    }

    private static String rowsOf(String table) {
        return POSITIONS + "?store=eq." + NAME + "&table_name=eq." + table;
    }
}
