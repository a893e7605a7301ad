package dev.tickweave.cli.binaries;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.tickweave.cli.pipeline.StageKind;
import dev.tickweave.core.json.Json;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Needs no GraalVM, and so runs in every build. */
class NativeMistakesIT {
    @ParameterizedTest
    @EnumSource(StageKind.class)
    void serviceHasNone(StageKind service) throws IOException {
        try (Image image = Image.of(service.label())) {
            assertThat(image.classes().contain("dev.tickweave.stage.Stage")).isTrue();
            assertThat(new NativeMistakes(image).all()).isEmpty();
        }
    }

    @Test
    void eachKindIsFound() throws IOException {
        try (Image image = new Image(
                new ClassFileImporter().importClasses(Careless.class),
                List.of("words.txt", "listed.txt"),
                List.of("words.txt", "listed.txt"),
                List.of(
                        Json.readStored("{\"name\": \"org.example.Renamed[]\"}"),
                        Json.readStored("{\"name\": \"java.lang.Long\", \"fields\": [{\"name\": \"gone\"}]}")),
                List.of(Pattern.compile("listed\\.txt"), Pattern.compile("moved/.*")),
                new URLClassLoader(new URL[0]))) {
            assertThat(new NativeMistakes(image).all())
                    .satisfiesExactly(
                            found -> assertThat(found).contains("NativeMistakesIT.java:", "binds JSON by reflection"),
                            found -> assertThat(found).endsWith("Careless, which is not registered for reflection"),
                            found -> assertThat(found).endsWith("the build machine's result of UUID.randomUUID"),
                            found -> assertThat(found).isEqualTo("words.txt is in no resource-config.json"),
                            found -> assertThat(found).startsWith("org.example.Renamed is registered"),
                            found -> assertThat(found).startsWith("java.lang.Long.gone is registered"),
                            found -> assertThat(found).startsWith("moved/.* is registered"));
        }
    }

    record Careless(String name) {
        static final UUID INSTANCE_ID = UUID.randomUUID();

        String toJson() throws IOException {
            return Json.MAPPER.writeValueAsString(this);
        }

        static Map<String, String> clientSettings() {
            return Map.of("interceptor.classes", Careless.class.getName());
        }
    }
}
