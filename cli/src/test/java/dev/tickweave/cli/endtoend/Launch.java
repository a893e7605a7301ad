package dev.tickweave.cli.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tickweave.core.json.Json;
import dev.tickweave.embedded.JavaCommand;
import dev.tickweave.embedded.Tether;
import dev.tickweave.testkit.Checkout;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** One run of the real launcher, in a folder of the test's, with none of the developer's settings. */
public final class Launch implements AutoCloseable {
    public static final Duration PATIENCE = Duration.ofMinutes(4);

    private final Path out;
    private final Path err;
    private final Process process;
    private final Set<ProcessHandle> descendants = new HashSet<>();

    public Launch(List<String> launcher, Path folder, Map<String, String> env, Object... arguments) {
        List<String> command = new ArrayList<>(launcher);
        Arrays.stream(arguments).map(Object::toString).forEach(command::add);
        try {
            out = Files.createTempFile(folder, "stdout", null);
            err = Files.createTempFile(folder, "stderr", null);
            ProcessBuilder builder = new ProcessBuilder(command)
                    .directory(folder.toFile())
                    .redirectOutput(Redirect.to(out.toFile()))
                    .redirectError(Redirect.to(err.toFile()));
            builder.environment().keySet().retainAll(Set.of("PATH", "HOME", "TMPDIR", "AWS_EC2_METADATA_DISABLED"));
            builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
            builder.environment().put("TICKWEAVE_JAVA_OPTS", JavaCommand.QUICK_COMPILER_ONLY);
            builder.environment().putAll(env);
            process = Tether.start(builder, "KILL");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static Launch start(Path folder, Map<String, String> env, Object... arguments) {
        return new Launch(List.of(Checkout.root().resolve("tickweave").toString()), folder, env, arguments);
    }

    /** Runs a command that must succeed, and returns its standard output. */
    public static String output(Path folder, Object... arguments) {
        try (Launch launch = start(folder, Map.of(), arguments)) {
            return launch.exitsWith(0).out();
        }
    }

    /** A table's rows, in no particular order. */
    public static List<JsonNode> export(Path folder, Object... arguments) {
        Object[] command = Stream.concat(Stream.of("export", "--format", "jsonl"), Arrays.stream(arguments))
                .toArray();
        return output(folder, command).lines().map(Launch::json).toList();
    }

    public static JsonNode json(String text) {
        try {
            return Json.MAPPER.readTree(text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static String read(Path file) {
        try {
            return Files.readString(file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Waits until it says that it is serving, and returns its run.json. */
    public JsonNode awaitReady(Path data) {
        await().atMost(PATIENCE).until(() -> !process.isAlive() || err().contains("Ready."));
        assertThat(process.isAlive()).as(this::err).isTrue();
        JsonNode run = json(read(data.resolve("run.json")));
        // The launcher falls back on a jar in silence, and a native build must not pass that way.
        if (Checkout.isNative()) {
            assertThat(run.get("stages")).allMatch(stage -> stage.get("native").asBoolean());
        }
        return run;
    }

    /** Signals its whole process group, as a terminal does for Ctrl-C. */
    public Launch signalGroup(String signal) {
        process.descendants().forEach(descendants::add);
        assertThat(Tether.signal(signal, -process.pid())).isTrue();
        return this;
    }

    public Launch exitsWith(int code) {
        Tether.awaitExit(process, PATIENCE);
        assertThat(process.exitValue()).as(this::err).isEqualTo(code);
        return this;
    }

    /** Every process that it had when it was signalled must go. One that only waits to be reaped has no command. */
    public void leavesNoProcess() {
        assertThat(descendants).isNotEmpty();
        await().atMost(PATIENCE)
                .untilAsserted(() -> assertThat(descendants)
                        .filteredOn(child -> child.info().command().isPresent())
                        .isEmpty());
    }

    public String out() {
        return read(out);
    }

    public String err() {
        return read(err);
    }

    @Override
    public void close() {
        process.destroy();
        Tether.awaitExit(process, PATIENCE);
    }
}
