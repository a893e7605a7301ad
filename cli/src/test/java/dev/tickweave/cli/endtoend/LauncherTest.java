package dev.tickweave.cli.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tickweave.testkit.Checkout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** When the launcher builds. Maven and Java are scripts here, in a checkout of empty modules. */
class LauncherTest {
    /** Notes the modules it is asked for, and makes their products. */
    private static final String MAVEN = """
            #!/bin/sh
            while [ "$1" != -pl ]; do shift; done
            echo "$2" >> builds
            for module in $(echo "$2" | tr , ' '); do
                mkdir -p "$module/target/quarkus-app"
                touch "$module/target/tickweave.jar" "$module/target/quarkus-app/quarkus-run.jar"
            done
            [ ! -e broken ] || { echo 'does not compile'; exit 1; }
            """;

    private static final String STAGES =
            "trades-ingest,news-ingest,fred-ingest,enricher,sink-writer,forecaster,dashboard";

    @TempDir
    Path temp;

    private Path checkout;

    @BeforeEach
    void makeCheckout() throws IOException {
        checkout = Files.createDirectories(temp.resolve("my checkout"));
        Files.copy(
                Checkout.root().resolve("tickweave"),
                checkout.resolve("tickweave"),
                StandardCopyOption.COPY_ATTRIBUTES);
        Files.createFile(checkout.resolve("pom.xml"));
        Files.createDirectories(checkout.resolve("enricher/src/main"));
        Files.createDirectories(temp.resolve("bin"));
        script("bin/mvn", MAVEN);
        script("bin/java", "#!/bin/sh\nfor last; do :; done\necho \"$last\"\n");
    }

    @Test
    void twoAtOnceBuildOnceAndKeepStandardOutputClean() throws IOException {
        try (Launch one = launch("replay", "a file");
                Launch other = launch("replay", "*")) {
            assertThat(one.exitsWith(0).out()).isEqualTo("a file\n");
            assertThat(other.exitsWith(0).out()).isEqualTo("*\n");
        }

        assertThat(builds()).containsExactly(STAGES, "cli");
    }

    @Test
    void onlyWhatIsStaleAndNeededIsBuilt() throws IOException {
        launch("score").exitsWith(0);
        launch("up").exitsWith(0);
        launch("up").exitsWith(0);
        Files.setLastModifiedTime(
                checkout.resolve("enricher/target/quarkus-app/quarkus-run.jar"), FileTime.fromMillis(0));
        launch("up").exitsWith(0);

        assertThat(builds()).containsExactly("cli", STAGES, "enricher");
    }

    @Test
    void whatAFailedBuildLeftIsNotRun() throws IOException {
        Path broken = Files.createFile(checkout.resolve("broken"));
        assertThat(launch("score").exitsWith(1).err()).contains("does not compile", "The build failed");

        Files.delete(broken);
        launch("score").exitsWith(0);

        assertThat(builds()).containsExactly("cli", "cli");
    }

    private Launch launch(Object... arguments) {
        Map<String, String> env =
                Map.of("JAVA_HOME", temp.toString(), "PATH", temp.resolve("bin") + ":" + System.getenv("PATH"));
        return new Launch(List.of(checkout.resolve("tickweave").toString()), temp, env, arguments);
    }

    private List<String> builds() throws IOException {
        return Files.readAllLines(checkout.resolve("builds"));
    }

    private void script(String name, String text) throws IOException {
        assertThat(Files.writeString(temp.resolve(name), text).toFile().setExecutable(true))
                .isTrue();
    }
}
