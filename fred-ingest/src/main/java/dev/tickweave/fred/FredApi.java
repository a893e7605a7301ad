package dev.tickweave.fred;

import io.quarkus.rest.client.reactive.ClientQueryParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Response;
import java.io.Closeable;
import org.jspecify.annotations.Nullable;

/** FRED's two ways to read a series. The settings give the address of each. */
@Path("")
public interface FredApi extends Closeable {
    /** The chart's download link, which needs no key. */
    @GET
    Response csv(@QueryParam("id") String series, @QueryParam("cosd") String from);

    /** {@code series/observations}. With no real-time window it gives today's values. */
    @GET
    @ClientQueryParam(name = "file_type", value = "json")
    Response observations(
            @QueryParam("api_key") String key,
            @QueryParam("series_id") String series,
            @QueryParam("observation_start") String from,
            @QueryParam("realtime_start") @Nullable String firstVintage,
            @QueryParam("realtime_end") @Nullable String lastVintage,
            @QueryParam("offset") int offset);
}
