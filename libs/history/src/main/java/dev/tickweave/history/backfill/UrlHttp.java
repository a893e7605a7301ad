package dev.tickweave.history.backfill;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tickweave.venues.protocol.Http;
import dev.tickweave.venues.protocol.VenueException;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.UnknownHostException;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

/** Requests from a command, which has no Quarkus client. */
public final class UrlHttp implements Http {
    private static final int CONNECT_MILLIS = 10_000;
    private static final int READ_MILLIS = 30_000;

    @Override
    public Reply get(URI url, Map<String, String> headers) {
        try {
            HttpURLConnection connection = open(url);
            headers.forEach(connection::setRequestProperty);
            int status = connection.getResponseCode();
            try (InputStream in = status < 400 ? connection.getInputStream() : connection.getErrorStream()) {
                byte[] body = in == null ? new byte[0] : in.readNBytes(LARGEST_REPLY + 1);
                if (body.length > LARGEST_REPLY) {
                    throw new IOException("the reply is larger than " + LARGEST_REPLY + " bytes");
                }
                Map<String, String> replied = new HashMap<>();
                connection
                        .getHeaderFields()
                        .forEach((name, values) ->
                                replied.put(String.valueOf(name).toLowerCase(Locale.ROOT), values.get(0)));
                return new Reply(status, replied, new String(body, UTF_8));
            }
        } catch (IOException e) {
            throw failed(url, e);
        }
    }

    static HttpURLConnection open(URI url) throws IOException {
        HttpURLConnection connection = (HttpURLConnection) url.toURL().openConnection();
        connection.setConnectTimeout(CONNECT_MILLIS);
        connection.setReadTimeout(READ_MILLIS);
        connection.setRequestProperty("User-Agent", USER_AGENT);
        connection.setRequestProperty("Accept", "*/*");
        return connection;
    }

    static VenueException failed(URI url, IOException cause) {
        // A query may hold a key.
        String reason = cause instanceof UnknownHostException
                ? "its name is not known"
                : VenueException.describe(cause).replaceAll("\\?\\S*", "");
        return VenueException.passing("the request to " + url.getHost() + " failed: " + reason);
    }
}
