package dev.tickweave.enricher;

import dev.tickweave.core.json.StableId;
import dev.tickweave.core.kafka.KafkaSettings;
import dev.tickweave.core.kafka.TopicSetup;
import dev.tickweave.core.settings.SettingException;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.rules.EnricherSettings;
import dev.tickweave.rules.rollups.declaration.DeclarationLog;
import dev.tickweave.rules.rollups.declaration.Declarations;
import dev.tickweave.stage.Stage;
import io.quarkus.runtime.annotations.QuarkusMain;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Starts the enricher. */
@QuarkusMain
public final class Main {
    private Main() {}

    public static void main(String... args) {
        Stage.run(Main::prepare, args);
    }

    static void prepare(Settings settings) {
        EnricherSettings enricher = EnricherSettings.from(settings);
        KafkaSettings kafka = KafkaSettings.from(settings);
        TopicSetup.ensureBuiltIn(kafka);
        new DeclarationLog(kafka).register(enricher.declarations(), System.err::println);
        BrokerCheck.requireTransactions(kafka);

        // The rest of the Streams configuration is in application.properties.
        System.setProperty(
                "quarkus.kafka-streams.bootstrap-servers",
                kafka.bootstrapServers().replaceAll("\\w+://", ""));
        BrokerTuning.of(settings).forEach(System::setProperty);
        System.setProperty("kafka-streams.num.stream.threads", Integer.toString(enricher.threads()));
        System.setProperty(
                "kafka-streams.state.dir",
                enricher.stateDirectory().orElseGet(Main::scratchFolder).toString());
        enricher.instanceId()
                .ifPresent(id -> System.setProperty(
                        "kafka-streams.main.consumer.group.instance.id", memberName(id, enricher.declarations())));
    }

    /** Kafka gives a member that returns under its name the tasks that it had, so other tasks need another name. */
    private static String memberName(String instanceId, Declarations declared) {
        return declared.streams().isEmpty()
                ? instanceId
                : instanceId
                        + '-'
                        + StableId.of(
                                declared.topics(),
                                declared.streams().stream()
                                        .map(stream -> stream.table().name())
                                        .toList(),
                                declared.rollups().isEmpty());
    }

    private static Path scratchFolder() {
        try {
            return Files.createTempDirectory("tickweave-enricher");
        } catch (IOException e) {
            throw new SettingException("TICKWEAVE_STATE_DIR must name a writable folder: " + e.getMessage());
        }
    }
}
