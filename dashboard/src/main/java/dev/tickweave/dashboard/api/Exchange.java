package dev.tickweave.dashboard.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tickweave.core.json.Json;
import dev.tickweave.dashboard.lists.Page;
import dev.tickweave.dashboard.request.Arguments;
import dev.tickweave.dashboard.request.Parameter;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One request: its checked arguments, and the reply in the form that it asks for. */
final class Exchange {
    private final HttpServerRequest request;
    private final Arguments arguments;

    Exchange(HttpServerRequest request, List<Parameter> parameters) {
        this.request = request;
        this.arguments = Arguments.parse(request.query(), parameters);
    }

    Arguments arguments() {
        return arguments;
    }

    Response reply(JsonNode body) {
        return Response.ok(Json.toBytes(body), MediaType.APPLICATION_JSON_TYPE).build();
    }

    /** {@code name} comes from a declaration, and names the file that a browser saves. */
    Response reply(String name, Page page) {
        Response.ResponseBuilder reply = wantsCsv()
                ? Response.ok(CsvBody.of(page.rows()).getBytes(UTF_8), "text/csv; charset=utf-8")
                        .header("Content-Disposition", "attachment; filename=\"" + name + ".csv\"")
                : Response.fromResponse(
                        reply(Json.MAPPER.createArrayNode().addAll(page.rows().list())));
        String links = Stream.concat(link(page.next(), "next"), link(page.previous(), "prev"))
                .collect(Collectors.joining(", "));
        return reply.header("Link", links.isEmpty() ? null : links).build();
    }

    private Stream<String> link(@Nullable Arguments target, String relation) {
        return Stream.ofNullable(target)
                .map(to -> "<" + request.path() + "?" + to.toQuery() + ">; rel=\"" + relation + "\"");
    }

    private boolean wantsCsv() {
        return arguments
                .get(Parameter.FORMAT)
                .map("csv"::equals)
                .orElseGet(
                        () -> Objects.toString(request.getHeader("Accept"), "").startsWith("text/csv"));
    }
}
