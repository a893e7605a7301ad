package dev.tickweave.core.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.refusal.Refusal;
import dev.tickweave.core.refusal.RefusedException;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.jspecify.annotations.Nullable;

/** The one JSON configuration: exact decimals, bounded nesting, trees and streams only. */
public final class Json {
    /** The largest record that a public topic may hold. */
    public static final int MAX_RECORD_BYTES = 256 * 1024;

    public static final int MAX_DEPTH = 64;

    public static final JsonFactory FACTORY = JsonFactory.builder()
            .streamReadConstraints(
                    StreamReadConstraints.builder().maxNestingDepth(MAX_DEPTH).build())
            .enable(StreamWriteFeature.WRITE_BIGDECIMAL_AS_PLAIN)
            .build();

    public static final ObjectMapper MAPPER = JsonMapper.builder(FACTORY)
            .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
            .disable(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES)
            .build();

    private Json() {}

    public static ObjectNode object() {
        return MAPPER.createObjectNode();
    }

    /** Reads a record that must be exactly one JSON object. */
    public static ObjectNode readObject(byte @Nullable [] record) {
        try (JsonParser parser = openObject(record)) {
            ObjectNode object = MAPPER.readTree(parser);
            requireEnd(parser);
            return object;
        } catch (IOException | NumberFormatException e) {
            throw unreadable(e);
        }
    }

    /** Reads JSON of any size that we stored ourselves. */
    public static JsonNode readStored(String json) {
        try {
            return MAPPER.readTree(json);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static byte[] toBytes(JsonNode node) {
        return toText(node).getBytes(UTF_8);
    }

    public static String toText(JsonNode node) {
        try {
            return MAPPER.writeValueAsString(node);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A parser standing on the opening brace of a record. */
    public static JsonParser openObject(byte @Nullable [] record) throws IOException {
        if (record == null) {
            throw Refusal.NOT_JSON.because("the record is empty, not JSON");
        }
        if (record.length > MAX_RECORD_BYTES) {
            throw Refusal.TOO_LARGE.because(
                    "the record has " + record.length + " bytes; the limit is " + MAX_RECORD_BYTES);
        }
        JsonParser parser = FACTORY.createParser(record);
        if (parser.nextToken() != JsonToken.START_OBJECT) {
            throw Refusal.NOT_JSON.because("the record is not a JSON object");
        }
        return parser;
    }

    public static void requireEnd(JsonParser parser) throws IOException {
        if (parser.nextToken() != null) {
            throw Refusal.NOT_JSON.because("the record holds more than one JSON value");
        }
    }

    /** The refusal for text that a parser gave up on. */
    public static RefusedException unreadable(Exception cause) {
        String detail = cause instanceof JacksonException jackson ? jackson.getOriginalMessage() : cause.getMessage();
        String brief = String.valueOf(detail).split("[:(\\n]", 2)[0].strip();
        return cause instanceof StreamConstraintsException
                ? Refusal.TOO_LARGE.because("the record is past a limit: " + brief)
                : Refusal.NOT_JSON.because("the record is not JSON: " + brief);
    }
}
