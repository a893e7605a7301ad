package dev.tickweave.sink.supabase;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.settings.stores.SupabaseSettings;
import dev.tickweave.core.store.StoreException;
import dev.tickweave.core.store.TableRefusedException;
import dev.tickweave.core.table.Table;
import dev.tickweave.sink.http.Endpoint;
import dev.tickweave.sink.warehouse.Fault;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** PostgREST's requests, and what its errors mean for us. */
final class Postgrest {
    private static final Duration PATIENCE = Duration.ofSeconds(30);
    private static final int TOO_LARGE = 413;
    /** No such function, column or table in PostgREST's cache of the schema. */
    private static final Set<String> UNKNOWN_NAME = Set.of("PGRST202", "PGRST204", "PGRST205");

    private final SupabaseSettings settings;
    private final Endpoint endpoint;

    Postgrest(SupabaseSettings settings) {
        this.settings = settings;
        this.endpoint = new Endpoint(settings.toString(), PATIENCE);
    }

    /** A call to our own bookkeeping, without which no table can be written. Returns the reply's JSON. */
    JsonNode call(String method, String path, @Nullable JsonNode body, String prefer) {
        Endpoint.Reply reply = send(method, path, body, prefer);
        if (!reply.isSuccess()) {
            throw code(reply).equals("TW001")
                    ? new TableRefusedException(describe(reply))
                    : new StoreException(describe(reply));
        }
        JsonNode answer = json(reply);
        if (answer.isMissingNode() && !reply.body().isBlank()) {
            throw new StoreException(settings + " answered with something other than JSON. Check SUPABASE_URL.");
        }
        return answer;
    }

    /** Stores all rows or none. Returns the reason if their values were refused. */
    Optional<String> upsert(Table table, ArrayNode rows) {
        String path = table.name() + (table.key().isEmpty() ? "" : "?on_conflict=" + String.join(",", table.key()));
        String resolution = table.is(Table.Trait.REVISED) ? "merge-duplicates" : "ignore-duplicates";
        Endpoint.Reply reply = send("POST", path, rows, "resolution=" + resolution + ",return=minimal");
        if (reply.isSuccess()) {
            return Optional.empty();
        }
        String code = code(reply);
        if (reply.status() == TOO_LARGE || Fault.of(code) == Fault.ROW) {
            return Optional.of(json(reply).path("message").asText("it is too large for the API"));
        }
        if (UNKNOWN_NAME.contains(code) || Fault.of(code) == Fault.TABLE) {
            throw new TableRefusedException("Table " + table.name() + ": " + describe(reply));
        }
        throw new StoreException(describe(reply));
    }

    private Endpoint.Reply send(String method, String path, @Nullable JsonNode body, String prefer) {
        Map<String, String> headers = new HashMap<>(Map.of("apikey", settings.key()));
        if (!prefer.isEmpty()) {
            headers.put("Prefer", prefer);
        }
        if (settings.isJwt()) {
            headers.put("Authorization", "Bearer " + settings.key());
        }
        return endpoint.send(method, settings.resolve(path), headers, body == null ? null : Json.toBytes(body));
    }

    private String describe(Endpoint.Reply reply) {
        String message = json(reply)
                .path("message")
                .asText("")
                .replace(settings.key(), "***")
                .replaceAll("\\s+", " ");
        String advice = "";
        if (UNKNOWN_NAME.contains(code(reply)) || code(reply).equals("42P01")) {
            advice = " Run the files of sql/ in the SQL editor.";
        } else if (reply.status() == 401 || reply.status() == 403) {
            advice = " SUPABASE_KEY must be the project's secret or service_role key.";
        }
        return settings + " answered HTTP " + reply.status() + (message.isEmpty() ? "." : " (" + message + ").")
                + advice;
    }

    private static String code(Endpoint.Reply reply) {
        return json(reply).path("code").asText("");
    }

    /** Missing where a gateway has answered in HTML, or nobody has said anything. */
    private static JsonNode json(Endpoint.Reply reply) {
        try {
            return Json.MAPPER.readTree(reply.body());
        } catch (JsonProcessingException e) {
            return MissingNode.getInstance();
        }
    }
}
