package dev.tickweave.venues.protocol;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JsonNode;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.refusal.RefusedException;
import java.net.URI;
import java.util.Map;

/** Makes a GET request, or throws a passing {@link VenueException} if no whole reply comes. */
public interface Http {
    /** A page of 1,000 trades has about 150 kB. */
    int LARGEST_REPLY = 8 * 1024 * 1024;

    String USER_AGENT = "Tickweave";

    Reply get(URI url, Map<String, String> headers);

    /** A reply of any status. Header names are in lower case. */
    record Reply(int status, Map<String, String> headers, String body) {
        /** The JSON of a successful reply. */
        public JsonNode success() {
            JsonNode json = json();
            if (status != 200 || !json.isContainerNode()) {
                throw VenueException.passing(describe());
            }
            return json;
        }

        /** The rows of a successful reply. */
        public JsonNode rows() {
            if (status != 200) {
                throw VenueException.passing(describe());
            }
            JsonNode rows = json();
            if (!rows.isArray()) {
                throw VenueException.passing("the reply " + RefusedException.quote(body) + " is not a list of trades");
            }
            return rows;
        }

        /** The body, or a missing node if it is not JSON, as a proxy's error page is not. */
        public JsonNode json() {
            try {
                return Json.MAPPER.readTree(body);
            } catch (JacksonException e) {
                return Json.MAPPER.missingNode();
            }
        }

        public String describe() {
            return "HTTP " + status + (body.isBlank() ? "" : " " + RefusedException.quote(body));
        }
    }
}
