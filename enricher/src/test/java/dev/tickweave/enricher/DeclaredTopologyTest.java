package dev.tickweave.enricher;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tickweave.core.json.Fields;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.signal.Signal;
import dev.tickweave.core.signal.SignalJson;
import dev.tickweave.rules.EnricherSettings;
import dev.tickweave.rules.context.Context;
import dev.tickweave.rules.rollups.MemoryInputLog;
import dev.tickweave.rules.rollups.declaration.Declarations;
import dev.tickweave.testkit.Checkout;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.TopologyDescription;
import org.apache.kafka.streams.TopologyTestDriver;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Declared streams in the real topology. */
class DeclaredTopologyTest {
    @Test
    void declaringStreamsMovesNoTaskOfTheMarket() {
        Map<String, Integer> plain = subtopologyOfEachProcessor(topology(Map.of()));
        Map<String, Integer> declared = subtopologyOfEachProcessor(topology(example("trending")));

        assertThat(plain).containsOnlyKeys("ticks", "signals", "market");
        assertThat(declared).containsAllEntriesOf(plain);
        assertThat(Set.copyOf(declared.values()))
                .as("and one for the windows and for each stream")
                .hasSize(6);
    }

    @Test
    void flushBringsOutTheWindowsAndIsAcknowledgedByEveryKindOfTask(@TempDir Path folder) throws IOException {
        Properties config = new Properties();
        config.putAll(Map.of("application.id", Topics.ENRICHER_GROUP, "state.dir", folder.toString()));
        try (TopologyTestDriver driver = new TopologyTestDriver(topology(example("market-buzz")), config)) {
            var bytes = Serdes.ByteArray();
            for (String line : Files.readAllLines(Checkout.root().resolve("examples/market-buzz/headlines.jsonl"))) {
                driver.createInputTopic(Topics.NEWS, bytes.serializer(), bytes.serializer())
                        .pipeInput(line.getBytes(UTF_8));
            }
            driver.createInputTopic(Topics.SIGNALS, bytes.serializer(), bytes.serializer())
                    .pipeInput(SignalJson.toBytes(new Signal.Flush("token", true)));

            assertThat(driver.createOutputTopic(Topics.FLUSHES, bytes.deserializer(), bytes.deserializer())
                            .readValuesToList())
                    .map(ack -> Fields.of(ack).text("part") + " of "
                            + Fields.of(ack).whole("parts"))
                    .containsExactlyInAnyOrder("market-0 of 5", "rollups-0 of 5");
            assertThat(driver.createOutputTopic(
                                    Topics.TABLE_PREFIX + "news_topic", bytes.deserializer(), bytes.deserializer())
                            .readValuesToList())
                    .hasSize(4);
        }
    }

    private static Map<String, String> example(String name) {
        return Map.of(
                Declarations.SETTING,
                Checkout.root().resolve("examples/" + name + "/streams.yaml").toString());
    }

    private static Topology topology(Map<String, String> variables) {
        return EnricherTopology.build(
                EnricherSettings.from(new Settings(variables)),
                1,
                Context.none(),
                new MemoryInputLog(),
                new SimpleMeterRegistry());
    }

    private static Map<String, Integer> subtopologyOfEachProcessor(Topology topology) {
        Map<String, Integer> ids = new HashMap<>();
        for (TopologyDescription.Subtopology part : topology.describe().subtopologies()) {
            for (TopologyDescription.Node node : part.nodes()) {
                if (node instanceof TopologyDescription.Processor processor
                        && !processor.stores().isEmpty()) {
                    ids.put(node.name(), part.id());
                }
            }
        }
        return ids;
    }
}
