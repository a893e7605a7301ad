package dev.tickweave.trades.transport;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tickweave.venues.protocol.Http;
import dev.tickweave.venues.protocol.VenueException;
import jakarta.ws.rs.ProcessingException;
import jakarta.ws.rs.client.Client;
import jakarta.ws.rs.client.ClientBuilder;
import jakarta.ws.rs.client.Invocation;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** Requests through Quarkus's REST client, one at a time. */
public final class RestHttp implements Http {
    private Client client = newClient();

    @Override
    public synchronized Reply get(URI url, Map<String, String> headers) {
        Invocation.Builder request =
                client.target(url).request("application/json").header("User-Agent", USER_AGENT);
        headers.forEach(request::header);
        try {
            // Only when it is asked for a Response by name does the client stream the body instead of buffering it.
            return read(request.get(Response.class));
        } catch (ProcessingException | IOException | UncheckedIOException e) {
            // Closing a response reads it to its end, which may never come. Closing the client drops the connection.
            client.close();
            client = newClient();
            // A timeout's message repeats the query, which may hold a secret.
            String reason = VenueException.describe(e).replaceAll("\\?\\S*", "");
            throw VenueException.passing("the request to " + url.getHost() + " failed: " + reason);
        }
    }

    private static Client newClient() {
        return ClientBuilder.newBuilder()
                .connectTimeout(10, TimeUnit.SECONDS)
                .readTimeout(15, TimeUnit.SECONDS)
                .build();
    }

    private static Reply read(Response response) throws IOException {
        byte[] body = response.hasEntity()
                ? response.readEntity(InputStream.class).readNBytes(LARGEST_REPLY + 1)
                : new byte[0];
        if (body.length > LARGEST_REPLY) {
            throw new IOException("the reply is larger than " + LARGEST_REPLY + " bytes");
        }
        Map<String, String> headers = new HashMap<>();
        response.getStringHeaders()
                .forEach((name, values) -> headers.put(name.toLowerCase(Locale.ROOT), values.get(0)));
        Reply reply = new Reply(response.getStatus(), headers, new String(body, UTF_8));
        response.close();
        return reply;
    }
}
