package dev.tickweave.cli.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tickweave.core.settings.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ProgramsTest {
    @Test
    void aNativeBinaryRunsWithTheOptionsThatItKnowsUnlessTheJarIsNewer(@TempDir Path home) throws IOException {
        Files.createFile(home.resolve("pom.xml"));
        Path jar = Files.createFile(Files.createDirectories(home.resolve("enricher/target/quarkus-app"))
                .resolve("quarkus-run.jar"));
        Path binary = Files.createFile(home.resolve("enricher/target/tickweave-enricher-1-runner"));
        assertThat(binary.toFile().setExecutable(true)).isTrue();
        Programs programs = new Programs(
                home,
                RunPlan.Length.LONG,
                new Settings(Map.of("TICKWEAVE_JAVA_OPTS", "-Xmx1g -XX:+UseZGC -Djavax.net.ssl.trustStore=ca.p12")));

        assertThat(programs.of(StageKind.ENRICHER))
                .isEqualTo(new Programs.Program(
                        List.of(binary.toString(), "-Xmx1g", "-Djavax.net.ssl.trustStore=ca.p12"), true));

        Files.setLastModifiedTime(binary, FileTime.fromMillis(0));
        assertThat(programs.of(StageKind.ENRICHER).command()).endsWith("-jar", jar.toString());
    }
}
