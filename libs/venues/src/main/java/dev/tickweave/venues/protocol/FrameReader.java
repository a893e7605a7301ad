package dev.tickweave.venues.protocol;

import com.fasterxml.jackson.databind.JsonNode;

/** Reads one venue's JSON in one recording. It may remember what came before. */
public interface FrameReader {
    /** Takes the value if it is this venue's, and says whether it was. Throws a {@link RefusedException} if it is damaged. */
    boolean read(JsonNode json);
}
