package dev.tickweave.cli.pipeline;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.cli.terminal.Failure;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.core.time.Micros;
import dev.tickweave.core.time.Times;
import dev.tickweave.embedded.Folders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * {@code run.json}: where a running pipeline can be reached.
 *
 * @param postgres with its password if the server is the embedded one
 * @param servers the process ids of those that are embedded
 */
public record RunFile(
        long pid,
        Instant started,
        String kafka,
        String postgres,
        @Nullable String dashboard,
        Map<String, Long> servers,
        Map<String, Stage> stages,
        List<String> declaredTopics,
        @Nullable String alertsFile) {
    private static final String NAME = "run.json";
    /** Process start times are worked out from the boot time, which shifts as the clock is corrected. */
    private static final Duration CLOCK_DRIFT = Duration.ofMinutes(1);

    /** A stage's process id is null while it is idle. */
    public record Stage(@Nullable Long pid, int port, boolean isNative) {}

    /** The file of a command that is still running; one that was killed leaves its file behind. */
    public static Optional<RunFile> read(DataFolder folder) {
        Path file = folder.path().resolve(NAME);
        try {
            return Files.isDirectory(folder.path())
                    ? Optional.of(parse(Json.readObject(Files.readAllBytes(file))))
                            .filter(RunFile::isRunning)
                    : Optional.empty();
        } catch (NoSuchFileException | RefusedException e) {
            return Optional.empty();
        } catch (IOException e) {
            throw Failure.ofRun(file + " can be read only by the user who started the pipeline");
        }
    }

    public boolean hasEmbeddedDatabase() {
        return servers.containsKey(Servers.POSTGRES);
    }

    static void delete(DataFolder folder) throws IOException {
        Files.deleteIfExists(folder.path().resolve(NAME));
    }

    void write(DataFolder folder) throws IOException {
        ObjectNode json =
                Json.object().put("kafka", kafka).put("postgres", postgres).put("dashboard", dashboard);
        ObjectNode stagesJson = json.putObject("stages");
        stages.forEach((name, stage) -> stagesJson
                .putObject(name)
                .put("pid", stage.pid())
                .put("port", stage.port())
                .put("native", stage.isNative()));
        ObjectNode serversJson = json.putObject("servers");
        servers.forEach((name, serverPid) -> serversJson.putObject(name).put("pid", serverPid));
        declaredTopics.forEach(json.putArray("declared_topics")::add);
        json.put("alerts_file", alertsFile).put("pid", pid).put("started", started.toString());
        Folders.writePrivate(folder.path().resolve(NAME), json.toPrettyString() + "\n");
    }

    @Override
    public String toString() {
        return "The pipeline of process " + pid;
    }

    private static RunFile parse(JsonNode json) {
        Map<String, Long> servers = new LinkedHashMap<>();
        json.path("servers")
                .properties()
                .forEach(e -> servers.put(e.getKey(), e.getValue().path("pid").asLong()));
        Map<String, Stage> stages = new LinkedHashMap<>();
        for (Map.Entry<String, JsonNode> entry : json.path("stages").properties()) {
            JsonNode stage = entry.getValue();
            Long pid = stage.hasNonNull("pid") ? stage.path("pid").asLong() : null;
            stages.put(
                    entry.getKey(),
                    new Stage(
                            pid,
                            stage.path("port").asInt(),
                            stage.path("native").asBoolean()));
        }
        return new RunFile(
                json.path("pid").asLong(),
                Micros.toInstant(Times.parse("started", json.path("started").asText())),
                json.path("kafka").asText(),
                json.path("postgres").asText(),
                json.path("dashboard").textValue(),
                servers,
                stages,
                json.path("declared_topics").valueStream().map(JsonNode::asText).toList(),
                json.path("alerts_file").textValue());
    }

    /** A process that began after the file's command did has only inherited its id. */
    private boolean isRunning() {
        return ProcessHandle.of(pid)
                .map(ProcessHandle::info)
                .filter(info -> info.command().isPresent())
                .flatMap(ProcessHandle.Info::startInstant)
                .filter(began -> began.isBefore(started.plus(CLOCK_DRIFT)))
                .isPresent();
    }
}
