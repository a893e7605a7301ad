package dev.tickweave.news.feeds;

import jakarta.ws.rs.GET;
import jakarta.ws.rs.HeaderParam;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.io.Closeable;
import org.eclipse.microprofile.rest.client.annotation.ClientHeaderParam;
import org.jspecify.annotations.Nullable;

/** The server of one feed. */
@Path("")
public interface FeedSite extends Closeable {
    /** Answers 304 if the feed is still as the reply with these two headers had it. */
    @GET
    @ClientHeaderParam(
            name = "Accept",
            value =
                    "application/rss+xml, application/atom+xml, application/xml;q=0.9, application/feed+json;q=0.9, */*;q=0.8")
    Response feed(
            @HeaderParam("If-None-Match") @Nullable String etag,
            @HeaderParam("If-Modified-Since") @Nullable String lastModified);
}
