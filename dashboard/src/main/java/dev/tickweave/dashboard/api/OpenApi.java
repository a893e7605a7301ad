package dev.tickweave.dashboard.api;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.table.Column;
import dev.tickweave.core.table.ColumnType;
import dev.tickweave.core.table.Tables;
import dev.tickweave.dashboard.lists.Listing;
import dev.tickweave.dashboard.news.NewsClusters;
import dev.tickweave.dashboard.news.StudyQuery;
import dev.tickweave.dashboard.overview.Instruments;
import dev.tickweave.dashboard.request.Parameter;
import dev.tickweave.dashboard.rollups.RollupWindow;
import dev.tickweave.dashboard.stream.StreamRoute;
import io.vertx.ext.web.Router;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.List;

/** The OpenAPI description, built from the same declarations that check requests and select columns. */
@Singleton
final class OpenApi {
    private static final String ABOUT = "Read-only. Lists are oldest first; with no range they hold the newest rows. "
            + "Times are ISO 8601 in UTC, and decimals are exact.";

    void serve(@Observes Router router) {
        String document = Json.toText(document());
        for (String path : List.of("/api/openapi.json", "/q/openapi")) {
            router.get(path)
                    .handler(exchange -> exchange.response()
                            .putHeader("Content-Type", "application/json")
                            .end(document));
        }
    }

    static ObjectNode document() {
        ObjectNode document = Json.object().put("openapi", "3.1.0");
        document.putObject("info").put("title", "Tickweave").put("version", "1").put("description", ABOUT);
        ArrayNode security = document.putArray("security");
        security.addObject();
        security.addObject().putArray("token");
        document.withObject("/components/securitySchemes/token")
                .put("type", "http")
                .put("scheme", "bearer");
        document.withObject("/components/schemas").set("Error", object(List.of(new Column("error", ColumnType.TEXT))));

        ObjectNode paths = document.putObject("paths");
        rows(
                route(paths, "instruments", "Instruments, with their last prices", Routes.INSTRUMENTS),
                Instruments.COLUMNS);
        for (Listing listing : Listing.BUILT_IN) {
            String summary = listing.summary() + ", by " + listing.table().timeColumn();
            linked(rows(
                    route(paths, listing.name(), summary, listing.parameters()),
                    listing.table().columns()));
        }
        rows(
                route(
                        paths,
                        "news/clusters",
                        "Articles counted in slices of a range, which must be given",
                        NewsClusters.PARAMETERS),
                NewsClusters.COLUMNS);
        content(
                        route(
                                paths,
                                "study",
                                "What a symbol's price did around articles or releases",
                                StudyQuery.PARAMETERS),
                        "application/json")
                .put("type", "object");
        rows(route(paths, "macro", "Each indicator's value as known at a time", Routes.MACRO), Tables.MACRO.columns());
        content(
                        route(
                                paths,
                                "status",
                                "The database's state, sources, open holes, dead letters and unwell processes",
                                List.of()),
                        "application/json")
                .put("type", "object");
        content(
                        route(
                                paths,
                                "stream",
                                "Events: candle, instrument, news, alert and status. The parameters narrow the candles",
                                StreamRoute.PARAMETERS),
                        "text/event-stream")
                .put("type", "string");
        content(route(paths, "rollups", "Declared rollups, with their columns and keys", List.of()), "application/json")
                .put("type", "array")
                .set("items", object(List.of()));
        linked(rows(route(paths, "rollups/{name}", "A rollup's rows", Listing.PAGING), List.of()));
        linked(rows(
                route(paths, "rollups/{name}/window", "One window of a rollup, sorted", RollupWindow.PARAMETERS),
                List.of()));
        return document;
    }

    /** Adds a route, and returns its successful response. */
    private static ObjectNode route(ObjectNode paths, String path, String summary, List<Parameter> parameters) {
        ObjectNode operation = paths.putObject("/api/" + path)
                .putObject("get")
                .put("operationId", path.replace("s/{name}", "").replace('/', '_'))
                .put("summary", summary);
        ArrayNode described = operation.putArray("parameters");
        if (path.contains("{name}")) {
            described
                    .addObject()
                    .put("name", "name")
                    .put("in", "path")
                    .put("required", true)
                    .putObject("schema")
                    .put("type", "string");
        }
        parameters.forEach(parameter -> described.add(describe(parameter)));
        ObjectNode responses = operation.putObject("responses");
        ObjectNode success = responses.putObject("200").put("description", summary);
        refusal(responses, "400", "A bad parameter, which the message names");
        refusal(responses, "503", "The database is down, busy or has no tables yet");
        return success;
    }

    private static void refusal(ObjectNode responses, String status, String meaning) {
        content(responses.putObject(status).put("description", meaning), "application/json")
                .put("$ref", "#/components/schemas/Error");
    }

    private static ObjectNode describe(Parameter parameter) {
        ObjectNode described = Json.object()
                .put("name", parameter.name())
                .put("in", "query")
                .put("description", parameter.description());
        ObjectNode schema = described.putObject("schema").put("type", "string");
        String fallback = parameter.fallback();
        if (parameter.kind() == Parameter.Kind.ROW_COUNT) {
            schema.put("type", "integer")
                    .put("minimum", 1)
                    .put("maximum", Parameter.MOST_ROWS)
                    .put("default", Integer.parseInt(requireNonNull(fallback)));
        } else if (fallback != null) {
            schema.put("default", fallback);
        }
        if (parameter.kind() == Parameter.Kind.TIME) {
            schema.put("format", "date-time");
        }
        if (!parameter.choices().isEmpty()) {
            parameter.choices().forEach(schema.putArray("enum")::add);
        }
        return described;
    }

    private static ObjectNode rows(ObjectNode response, List<Column> columns) {
        content(response, "application/json").put("type", "array").set("items", object(columns));
        content(response, "text/csv").put("type", "string");
        return response;
    }

    private static void linked(ObjectNode response) {
        response.withObject("/headers/Link")
                .put("description", "Where there is more: rel=\"prev\" is older, and rel=\"next\" is newer")
                .putObject("schema")
                .put("type", "string");
    }

    /** Adds a media type, and returns its schema. */
    private static ObjectNode content(ObjectNode response, String mediaType) {
        return response.withObject("/content").putObject(mediaType).putObject("schema");
    }

    private static ObjectNode object(List<Column> columns) {
        ObjectNode schema = Json.object().put("type", "object");
        columns.forEach(column -> schema.withObject("/properties").set(column.name(), schema(column.type())));
        return schema;
    }

    private static ObjectNode schema(ColumnType type) {
        return switch (type) {
            case TEXT -> nullable("string");
            case LONG -> nullable("integer").put("format", "int64");
            case DOUBLE -> nullable("number").put("format", "double");
            case DECIMAL -> nullable("number").put("format", "decimal");
            case BOOLEAN -> nullable("boolean");
            case TIMESTAMP -> nullable("string").put("format", "date-time");
            case DATE -> nullable("string").put("format", "date");
            case JSON -> nullable("object");
            case TEXT_LIST -> nullable("array").set("items", Json.object().put("type", "string"));
        };
    }

    private static ObjectNode nullable(String type) {
        ObjectNode schema = Json.object();
        schema.putArray("type").add(type).add("null");
        return schema;
    }
}
