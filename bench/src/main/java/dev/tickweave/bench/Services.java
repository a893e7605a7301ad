package dev.tickweave.bench;

import dev.tickweave.embedded.JavaCommand;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Starts our services as {@code tickweave up} does. */
record Services(boolean nativeBinaries, @Nullable Path profile) {
    Child start(String module, Map<String, String> variables, Scratch scratch) throws IOException {
        Path target = Scratch.checkout().resolve(module).resolve("target");
        if (nativeBinaries) {
            try (Stream<Path> files = Files.list(target)) {
                Path binary = files.filter(file -> file.toString().endsWith("-runner"))
                        .findFirst()
                        .orElseThrow(() -> new IllegalStateException("There is no native binary in " + target));
                return new Child(List.of(binary.toString()), variables, scratch.folder(module));
            }
        }
        List<String> command = JavaCommand.ofStage(module.equals("enricher") || module.equals("sink-writer"));
        String more = System.getenv("TICKWEAVE_JAVA_OPTS");
        if (more != null) {
            command.addAll(List.of(more.strip().split("\\s+", -1)));
        }
        if (profile != null) {
            Path recording = Files.createDirectories(profile).toAbsolutePath().resolve(module + ".jfr");
            command.add("-XX:StartFlightRecording=settings=profile,filename=" + recording);
        }
        command.addAll(
                List.of("-jar", target.resolve("quarkus-app/quarkus-run.jar").toString()));
        return new Child(command, variables, scratch.folder(module));
    }
}
