package dev.tickweave.cli.released;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tickweave.cli.InProcess;
import dev.tickweave.testkit.Checkout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Each released setting is still documented, takes its old value, and is read, as its refusal of a wrong value shows.
 * {@code up} checks them all before it finds that it has no stage to start.
 */
class ReleasedSettingsTest {
    private static final String HOME = "tickweave.home";

    @TempDir
    Path folder;

    /** {@code wrong} is empty where any text will do. */
    record Setting(String name, String right, String wrong) {}

    static Stream<Setting> released() throws IOException {
        return Files.readAllLines(Release.FIRST.files().resolve("settings.txt")).stream()
                .filter(line -> !line.startsWith("#"))
                .map(line -> line.split(" *\\| *", -1))
                .map(cells -> new Setting(cells[0], cells[1], cells[2]));
    }

    static Stream<Setting> refusable() throws IOException {
        return released().filter(setting -> !setting.wrong().isEmpty());
    }

    @Test
    void allAreDocumented() throws IOException {
        List<String> names =
                released().map(setting -> "`" + setting.name() + "`").toList();
        assertThat(Files.readString(Checkout.root().resolve("docs/settings.md")))
                .contains(names);
    }

    @Test
    void theirReleasedValuesPassEveryCheck() throws IOException {
        InProcess up = up(Map.of());
        assertThat(up.err()).contains("is not built");
        assertThat(up.code()).isEqualTo(1);
    }

    @ParameterizedTest
    @MethodSource("refusable")
    void aWrongValueIsNamedWithExitCodeTwo(Setting setting) throws IOException {
        InProcess up = up(Map.of(setting.name(), setting.wrong()));
        assertThat(up.err()).contains(setting.name());
        assertThat(up.code()).isEqualTo(2);
    }

    private InProcess up(Map<String, String> changed) throws IOException {
        Map<String, String> settings = new HashMap<>();
        released().forEach(setting -> settings.put(setting.name(), setting.right()));
        settings.putAll(changed);
        String home = System.setProperty(HOME, folder.toString());
        try {
            return InProcess.run(settings, "", "up", "--port", "0", "--data", folder.toString());
        } finally {
            if (home == null) {
                System.clearProperty(HOME);
            } else {
                System.setProperty(HOME, home);
            }
        }
    }
}
