package dev.tickweave.dashboard.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.core.table.Table;
import dev.tickweave.dashboard.lists.Listing;
import dev.tickweave.dashboard.lists.Page;
import dev.tickweave.dashboard.lists.PageQuery;
import dev.tickweave.dashboard.news.NewsClusters;
import dev.tickweave.dashboard.news.StudyQuery;
import dev.tickweave.dashboard.overview.Instruments;
import dev.tickweave.dashboard.overview.MacroAsOf;
import dev.tickweave.dashboard.overview.PipelineStatus;
import dev.tickweave.dashboard.request.JsonError;
import dev.tickweave.dashboard.request.Parameter;
import dev.tickweave.dashboard.request.RequestException;
import dev.tickweave.dashboard.rollups.RollupWindow;
import dev.tickweave.dashboard.rollups.Rollups;
import dev.tickweave.dashboard.warehouse.Warehouse;
import dev.tickweave.dashboard.warehouse.WarehouseException;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.core.Response;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import org.jboss.resteasy.reactive.server.ServerExceptionMapper;

/** Every route but the stream. They run on worker threads. */
@Path("/api")
public class Routes {
    static final List<Parameter> INSTRUMENTS = List.of(Parameter.FORMAT);
    static final List<Parameter> MACRO = List.of(MacroAsOf.AS_OF, Parameter.FORMAT);

    private final Warehouse warehouse;
    private final PipelineStatus status;
    private final Clock clock;

    Routes(Warehouse warehouse, PipelineStatus status, Clock clock) {
        this.warehouse = warehouse;
        this.status = status;
        this.clock = clock;
    }

    @GET
    @Path("/instruments")
    public Response instruments(HttpServerRequest request) {
        return new Exchange(request, INSTRUMENTS).reply("instruments", Page.whole(Instruments.read(warehouse)));
    }

    @GET
    @Path("/macro")
    public Response macro(HttpServerRequest request) {
        Exchange exchange = new Exchange(request, MACRO);
        Instant time = exchange.arguments().time(MacroAsOf.AS_OF).orElseGet(clock::instant);
        return exchange.reply("macro", Page.whole(MacroAsOf.read(warehouse, time)));
    }

    @GET
    @Path("/news/clusters")
    public Response newsClusters(HttpServerRequest request) {
        Exchange exchange = new Exchange(request, NewsClusters.PARAMETERS);
        return exchange.reply("clusters", Page.whole(NewsClusters.read(warehouse, exchange.arguments())));
    }

    @GET
    @Path("/study")
    public Response study(HttpServerRequest request) {
        Exchange exchange = new Exchange(request, StudyQuery.PARAMETERS);
        return exchange.reply(StudyQuery.read(warehouse, exchange.arguments()));
    }

    @GET
    @Path("/status")
    public Response status(HttpServerRequest request) {
        return new Exchange(request, List.of()).reply(status.read());
    }

    @GET
    @Path("/rollups")
    public Response rollups(HttpServerRequest request) {
        Exchange exchange = new Exchange(request, List.of());
        ArrayNode rollups = Json.MAPPER.createArrayNode();
        Rollups.all(warehouse).forEach(rollup -> rollups.add(Rollups.describe(rollup)));
        return exchange.reply(rollups);
    }

    @GET
    @Path("/rollups/{name}")
    public Response rollup(@PathParam("name") String name, HttpServerRequest request) {
        return page(new Listing(name, "A rollup", Rollups.named(warehouse, name), List.of()), request);
    }

    @GET
    @Path("/rollups/{name}/window")
    public Response rollupWindow(@PathParam("name") String name, HttpServerRequest request) {
        Exchange exchange = new Exchange(request, RollupWindow.PARAMETERS);
        Table rollup = Rollups.named(warehouse, name);
        return exchange.reply(rollup.name(), RollupWindow.read(warehouse, rollup, exchange.arguments()));
    }

    @GET
    @Path("/{name}")
    public Response list(@PathParam("name") String name, HttpServerRequest request) {
        Listing listing = Listing.BUILT_IN.stream()
                .filter(each -> each.name().equals(name))
                .findFirst()
                .orElseThrow(() -> RequestException.notFound(
                        "There is no route " + RefusedException.quote(name) + "; /api/openapi.json lists them"));
        return page(listing, request);
    }

    @ServerExceptionMapper
    public Response refuse(RequestException e) {
        return error(e.status(), e.reason()).build();
    }

    @ServerExceptionMapper
    public Response cannotAnswer(RefusedException e) {
        return error(400, e.reason() + ".").build();
    }

    @ServerExceptionMapper
    public Response unavailable(WarehouseException e) {
        return error(503, e.reason()).header("Retry-After", 2).build();
    }

    private Response page(Listing listing, HttpServerRequest request) {
        Exchange exchange = new Exchange(request, listing.parameters());
        return exchange.reply(listing.name(), new PageQuery(listing, exchange.arguments()).read(warehouse));
    }

    private static Response.ResponseBuilder error(int status, String reason) {
        return Response.status(status)
                .type("application/json")
                .entity(JsonError.body(reason).getBytes(UTF_8));
    }
}
