package dev.tickweave.polling;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tickweave.core.json.Json;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** An HTTP reply, whole and unpacked. Header names are in lower case. */
public final class Reply {
    private static final Duration LONGEST_WAIT = Duration.ofDays(1);

    private final int status;
    private final Map<String, String> headers;
    private final byte[] body;

    Reply(int status, Map<String, String> headers, byte[] body) {
        this.status = status;
        this.headers = headers;
        this.body = body;
    }

    public int status() {
        return status;
    }

    public Optional<String> header(String name) {
        return Optional.ofNullable(headers.get(name));
    }

    public byte[] body() {
        return body;
    }

    /** The body as a JSON object, whatever its content type claims; empty if it is something else. */
    public Optional<JsonNode> json() {
        try {
            return Optional.<JsonNode>ofNullable(Json.MAPPER.readTree(body)).filter(JsonNode::isObject);
        } catch (IOException | NumberFormatException e) {
            return Optional.empty();
        }
    }

    /** When the server allows the next request, given in seconds or as a date, and believed up to a day. */
    Optional<Instant> retryAt(Instant now) {
        try {
            return header("retry-after")
                    .map(String::strip)
                    .map(value -> value.matches("\\d{1,9}")
                            ? now.plusSeconds(Long.parseLong(value))
                            : ZonedDateTime.parse(value, DateTimeFormatter.RFC_1123_DATE_TIME)
                                    .toInstant())
                    .map(time -> Collections.min(List.of(time, now.plus(LONGEST_WAIT))));
        } catch (DateTimeException e) {
            return Optional.empty();
        }
    }
}
