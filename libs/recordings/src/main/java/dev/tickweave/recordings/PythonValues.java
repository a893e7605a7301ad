package dev.tickweave.recordings;

import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectReader;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.refusal.Refusal;
import dev.tickweave.core.refusal.RefusedException;
import java.io.IOException;
import java.util.Locale;
import java.util.regex.Pattern;

/** Reads a dictionary or list as Python prints it, which is how pandas saves one in a cell. */
final class PythonValues {
    private static final ObjectReader READER = Json.MAPPER
            .reader()
            .withFeatures(JsonReadFeature.ALLOW_SINGLE_QUOTES, JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS);

    /** A quoted text, or a word that JSON spells otherwise. */
    private static final Pattern TOKEN = Pattern.compile("'[^']*+'|\"[^\"]*+\"|\\b(True|False|None)\\b");

    private PythonValues() {}

    static JsonNode read(String field, String printed) {
        String json = TOKEN.matcher(printed)
                .replaceAll(token -> token.group(1) == null
                        ? "$0"
                        : token.group().equals("None") ? "null" : token.group().toLowerCase(Locale.ROOT));
        try {
            return READER.readTree(json);
        } catch (IOException | NumberFormatException e) {
            throw Refusal.BAD_VALUE.because(
                    field + " " + RefusedException.quote(printed) + " is neither JSON nor a printed Python value");
        }
    }
}
