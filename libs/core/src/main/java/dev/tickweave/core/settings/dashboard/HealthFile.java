package dev.tickweave.core.settings.dashboard;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.refusal.RefusedException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;

/** What the supervisor finds wrong: a sentence for each process. It is a file, so that it needs none of them to work. */
public final class HealthFile {
    /** Names the file for the dashboard. */
    public static final String VARIABLE = "TICKWEAVE_HEALTH_FILE";

    private static final int VERSION = 1;

    private HealthFile() {}

    public static Path in(Path dataFolder) {
        return dataFolder.resolve("health.json");
    }

    public static String text(Map<String, String> troubles) {
        ObjectNode json = Json.object().put("version", VERSION);
        ObjectNode unwell = json.putObject("unwell");
        troubles.forEach(unwell::put);
        return Json.toText(json) + "\n";
    }

    /** By the name of the process. There is no file before the supervisor's first look. */
    public static Map<String, String> read(Path file) {
        Map<String, String> troubles = new TreeMap<>();
        try {
            Json.readObject(Files.readAllBytes(file))
                    .path("unwell")
                    .properties()
                    .forEach(entry ->
                            troubles.put(entry.getKey(), entry.getValue().asText()));
            return troubles;
        } catch (NoSuchFileException e) {
            return Map.of();
        } catch (IOException | RefusedException e) {
            return Map.of("supervisor", file.getFileName() + " cannot be read");
        }
    }
}
