package dev.tickweave.news.newsapi;

import io.quarkus.rest.client.reactive.ClientQueryParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.HeaderParam;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Response;
import java.io.Closeable;
import org.jspecify.annotations.Nullable;

/** NewsAPI's {@code /v2/everything}, at the address that the settings give. */
@Path("")
public interface NewsApi extends Closeable {
    @GET
    @ClientQueryParam(name = "sortBy", value = "publishedAt")
    Response newestFirst(
            @HeaderParam("X-Api-Key") String key,
            @QueryParam("q") String query,
            @QueryParam("language") @Nullable String language,
            @QueryParam("pageSize") int pageSize,
            @QueryParam("page") int page);
}
