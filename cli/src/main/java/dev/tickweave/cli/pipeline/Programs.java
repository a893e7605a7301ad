package dev.tickweave.cli.pipeline;

import dev.tickweave.cli.terminal.Failure;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.embedded.EmbeddedBroker;
import dev.tickweave.embedded.JavaCommand;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The command lines of the stages and the broker, in a source checkout or an unpacked archive. */
final class Programs {
    /** System properties and heap sizes. A binary refuses most other options of a JVM. */
    private static final Pattern BINARY_OPTION = Pattern.compile("-D.+|-Xm[snx].+");

    private final Path home;
    private final RunPlan.Length length;
    private final List<String> userOptions;

    /** How to start one stage. */
    record Program(List<String> command, boolean isNative) {}

    Programs(Path home, RunPlan.Length length, Settings settings) {
        this.home = home;
        this.length = length;
        this.userOptions = settings.text("TICKWEAVE_JAVA_OPTS")
                .map(options -> List.of(options.split("\\s+", -1)))
                .orElse(List.of());
    }

    /** The stage's native binary, if one is built and is not older than its jar; or else the jar. */
    Program of(StageKind stage) throws IOException {
        boolean checkout = Files.exists(home.resolve("pom.xml"));
        Path folder = checkout
                ? home.resolve(stage.label()).resolve("target")
                : home.resolve("stages").resolve(stage.label());
        Path jar = folder.resolve(checkout ? "quarkus-app/quarkus-run.jar" : "quarkus-run.jar");
        if (Files.isDirectory(folder)) {
            try (DirectoryStream<Path> binaries = Files.newDirectoryStream(folder, "*-runner")) {
                for (Path binary : binaries) {
                    if (Files.isExecutable(binary) && !isOlder(binary, jar)) {
                        Stream<String> options = userOptions.stream().filter(BINARY_OPTION.asMatchPredicate());
                        return new Program(
                                Stream.concat(Stream.of(binary.toString()), options)
                                        .toList(),
                                true);
                    }
                }
            }
        }
        if (!Files.exists(jar)) {
            throw Failure.ofRun(stage.label() + " is not built: there is no " + jar);
        }
        List<String> command = forThisRun(JavaCommand.ofStage(stage.consumes()));
        command.addAll(List.of("-jar", jar.toString()));
        return new Program(command, false);
    }

    List<String> broker(String folder, int port) {
        List<String> command =
                forThisRun(JavaCommand.with("-Xms128m", "-Xmx1g", "-Dorg.slf4j.simpleLogger.defaultLogLevel=warn"));
        command.addAll(List.of("-cp", System.getProperty("java.class.path")));
        command.addAll(List.of(EmbeddedBroker.class.getName(), folder, Integer.toString(port)));
        return command;
    }

    private List<String> forThisRun(List<String> command) {
        if (length == RunPlan.Length.SHORT) {
            command.add(JavaCommand.QUICK_COMPILER_ONLY);
        }
        command.addAll(userOptions);
        return command;
    }

    private static boolean isOlder(Path binary, Path jar) throws IOException {
        return Files.exists(jar) && Files.getLastModifiedTime(binary).compareTo(Files.getLastModifiedTime(jar)) < 0;
    }
}
