package dev.tickweave.core.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tickweave.core.kafka.KafkaSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SettingsTest {
    @Test
    void environmentOverridesTheEnvFile(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(
                folder.resolve(".env"), "\uFEFF# note\r\nexport A=1 # why\r\nB=\"x # y\"\r\n\r\nC=file\r\nD='$z'\r\n");

        assertThat(Settings.load(file, Map.of("C", "env")).asMap())
                .isEqualTo(Map.of("A", "1", "B", "x # y", "C", "env", "D", "$z"));
    }

    @Test
    void wrongSettingIsNamedAndASecretIsNotRepeated() {
        Settings settings = new Settings(Map.of("WAIT", "soon", "HOOK", "ftp://user:secret@host"));

        assertThatThrownBy(() -> settings.duration("WAIT")).hasMessageStartingWith("WAIT is \"soon\"; it must be");
        assertThatThrownBy(() -> settings.url("HOOK", "https"))
                .hasMessage("HOOK must be an address that starts with https://");
    }

    @Test
    void eventHubsIsReachedFromItsConnectionStringAlone() {
        KafkaSettings kafka = KafkaSettings.from(new Settings(
                Map.of("EVENTHUBS_CONNECTION_STRING", "Endpoint=sb://space.example/;SharedAccessKey=secret")));

        assertThat(kafka.toString()).isEqualTo("Kafka at space.example:9093");
        assertThat((String) kafka.client().get("sasl.jaas.config")).contains("username=\"$ConnectionString\"");
    }

    @Test
    void twoBrokersAreRefused() {
        Settings settings = new Settings(Map.of("KAFKA_BOOTSTRAP_SERVERS", "a:1", "CONFLUENT_BOOTSTRAP", "b:1"));

        assertThatThrownBy(() -> KafkaSettings.from(settings))
                .hasMessage("KAFKA_BOOTSTRAP_SERVERS and CONFLUENT_BOOTSTRAP are both set; keep one");
    }
}
