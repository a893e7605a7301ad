package dev.tickweave.recordings.text;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.refusal.Refusal;
import dev.tickweave.core.refusal.RefusedException;
import java.io.IOException;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Streams the values of JSON Lines, a JSON array, or documents one after another. Outer arrays are never held whole. */
public final class JsonValues {
    /** Forgives what hand edits and Python leave behind. */
    private static final ObjectReader FORGIVING = Json.MAPPER
            .reader()
            .withFeatures(
                    JsonReadFeature.ALLOW_JAVA_COMMENTS,
                    JsonReadFeature.ALLOW_YAML_COMMENTS,
                    JsonReadFeature.ALLOW_TRAILING_COMMA,
                    JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS);

    private static final ObjectReader STRICT =
            Json.MAPPER.reader().with(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

    /**
     * One value of a file.
     *
     * @param source its text, where it had a line to itself and is strict JSON
     * @param lines where the elements of its own arrays start
     */
    public record Value(JsonNode json, @Nullable String source, Map<JsonNode, Long> lines) {
        public static Value of(JsonNode json) {
            return new Value(json, null, Map.of());
        }
    }

    private JsonValues() {}

    /** Reads a line that holds one value. */
    public static Value ofLine(String line) {
        try {
            return new Value(STRICT.readTree(line), line, Map.of());
        } catch (JsonProcessingException | NumberFormatException strict) {
            try {
                return Value.of(FORGIVING
                        .with(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
                        .readTree(line.endsWith(",") ? line.substring(0, line.length() - 1) : line));
            } catch (JsonProcessingException | NumberFormatException e) {
                throw refusal(RefusedException.quote(line), strict);
            }
        }
    }

    /** Whether the line is one whole object, as in JSON Lines. */
    public static boolean isObject(String line) {
        try {
            return line.startsWith("{") && ofLine(line).json().isObject();
        } catch (RefusedException e) {
            return false;
        }
    }

    public static void forEach(Text text, Consumer<Value> action) throws IOException {
        JsonParser parser = FORGIVING.createParser(text);
        try (parser) {
            for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
                text.startItem(line(parser));
                if (token == JsonToken.START_OBJECT) {
                    action.accept(object(parser));
                } else if (token == JsonToken.START_ARRAY) {
                    while (parser.nextToken() != JsonToken.END_ARRAY) {
                        text.startItem(line(parser));
                        action.accept(Value.of(FORGIVING.readTree(parser)));
                    }
                } else {
                    action.accept(Value.of(FORGIVING.readTree(parser)));
                }
            }
        } catch (JsonProcessingException e) {
            if (e.getLocation() != null && !(e instanceof JsonEOFException)) {
                text.startItem(e.getLocation().getLineNr());
            }
            throw refusal("the text", e);
        } catch (NumberFormatException e) {
            throw refusal("the text", e);
        }
    }

    @SuppressWarnings("IdentityHashMapUsage") // Equal elements may stand on different lines.
    private static Value object(JsonParser parser) throws IOException {
        ObjectNode object = Json.object();
        IdentityHashMap<JsonNode, Long> lines = new IdentityHashMap<>();
        for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
            if (parser.nextToken() != JsonToken.START_ARRAY) {
                object.set(name, FORGIVING.readTree(parser));
                continue;
            }
            ArrayNode array = object.putArray(name);
            while (parser.nextToken() != JsonToken.END_ARRAY) {
                long line = line(parser);
                JsonNode element = FORGIVING.readTree(parser);
                array.add(element);
                if (element.isObject()) {
                    lines.put(element, line);
                }
            }
        }
        return new Value(object, null, lines);
    }

    private static long line(JsonParser parser) {
        return parser.currentTokenLocation().getLineNr();
    }

    private static RefusedException refusal(String what, Exception cause) {
        String detail = cause instanceof JacksonException jackson ? jackson.getOriginalMessage() : cause.getMessage();
        String brief = String.valueOf(detail)
                .split(":| \\(code| \\(start|, from|\\n", 2)[0]
                .replace("('", "'")
                .strip();
        if (cause instanceof StreamConstraintsException) {
            return Refusal.TOO_LARGE.because(
                    brief.contains("nesting")
                            ? "the JSON is nested past the limit of " + Json.MAX_DEPTH
                            : "the JSON is past a limit: " + brief + ")");
        }
        return Refusal.NOT_JSON.because(
                brief.contains("end-of-input")
                        ? what + " is JSON that is cut short; complete it or remove it"
                        : what + " is not JSON: " + brief);
    }
}
