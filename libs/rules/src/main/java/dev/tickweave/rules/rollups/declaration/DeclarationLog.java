package dev.tickweave.rules.rollups.declaration;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.kafka.BrokerException;
import dev.tickweave.core.kafka.EnricherDrain;
import dev.tickweave.core.kafka.KafkaSettings;
import dev.tickweave.core.kafka.TopicSetup;
import dev.tickweave.core.settings.SettingException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * Remembers, in a compacted topic, what each table was declared as. A declaration that would mix with rows or windows
 * made under another is refused before anything starts.
 */
public final class DeclarationLog {
    static final String TOPIC = "tickweave.declarations";

    private static final Duration POLL = Duration.ofMillis(50);
    private static final int MOST_POLLS = 1_200;

    private final KafkaSettings kafka;

    public DeclarationLog(KafkaSettings kafka) {
        this.kafka = kafka;
    }

    /**
     * Checks the declarations against earlier ones, records them, and creates their topics. The built-in topics must
     * exist already.
     *
     * @param notices told of each change that is allowed
     */
    public void register(Declarations declarations, Consumer<String> notices) {
        if (declarations.streams().isEmpty()) {
            return;
        }
        TopicSetup.ensure(kafka, List.of(TopicSetup.topic(TOPIC, 1).configs(Map.of("cleanup.policy", "compact"))));
        Map<String, ObjectNode> known = read();
        Map<String, ObjectNode> changes = new LinkedHashMap<>();
        for (DeclaredStream stream : declarations.streams()) {
            changes.put(
                    stream.table().name(),
                    entry(stream, known.get(stream.table().name()), notices));
        }
        for (Rollup rollup : declarations.rollups()) {
            ObjectNode earlier = known.get(rollup.name());
            changes.put(rollup.name(), earlier == null ? entry(rollup) : unchanged(rollup, earlier));
        }
        known.forEach((table, entry) -> {
            boolean missesRecords = !Collections.disjoint(texts(entry, "topics"), declarations.topics());
            if (missesRecords && !changes.containsKey(table) && !entry.has("retired")) {
                notices.accept("The rollup " + table
                        + " is no longer declared. Its table stays, and its open windows will not close");
                changes.put(table, entry.deepCopy().put("retired", true));
            }
        });
        changes.entrySet().removeIf(change -> change.getValue().equals(known.get(change.getKey())));

        List<NewTopic> topics = new ArrayList<>();
        declarations.topics().forEach(topic -> topics.add(TopicSetup.topic(topic, kafka.partitions())));
        declarations.tables().forEach(table -> topics.add(TopicSetup.topicOf(table, kafka)));
        TopicSetup.ensure(kafka, topics);
        write(changes);
    }

    /** Where the enricher stood in each partition when the rollup was first declared. It gets nothing before that. */
    public Map<TopicPartition, Long> origin(String rollup) {
        Map<TopicPartition, Long> origin = new HashMap<>();
        for (JsonNode start : read().getOrDefault(rollup, Json.object()).path("origin")) {
            origin.put(
                    new TopicPartition(start.path(0).asText(), start.path(1).asInt()),
                    start.path(2).asLong());
        }
        return origin;
    }

    private static ObjectNode entry(DeclaredStream stream, @Nullable ObjectNode earlier, Consumer<String> notices) {
        String table = stream.table().name();
        List<String> rules = stream.rules(Set.copyOf(stream.fieldNames())).toList();
        if (earlier != null) {
            List<String> shape = texts(earlier, "definition");
            if (!stream.shape().containsAll(shape)) {
                throw new SettingException("The table " + table + " holds rows of another declaration ("
                        + difference(shape, stream.shape()) + "). Restore that, or give the stream a new \"table\"");
            }
            if (!rules.equals(texts(earlier, "rules"))) {
                notices.accept(
                        "The stream " + stream.topic() + " has changed (" + difference(texts(earlier, "rules"), rules)
                                + "). Rows already in " + table + " stay as they are");
            }
        }
        ObjectNode entry = Json.object();
        stream.shape().forEach(entry.putArray("definition")::add);
        rules.forEach(entry.putArray("rules")::add);
        return entry;
    }

    private ObjectNode entry(Rollup rollup) {
        ObjectNode entry = Json.object();
        rollup.definition().forEach(entry.putArray("definition")::add);
        rollup.topics().forEach(entry.putArray("topics")::add);
        ArrayNode origin = entry.putArray("origin");
        try (Admin admin = kafka.newAdmin()) {
            EnricherDrain.committed(admin).forEach((partition, offset) -> {
                if (rollup.topics().contains(partition.topic())) {
                    origin.addArray()
                            .add(partition.topic())
                            .add(partition.partition())
                            .add(offset);
                }
            });
        }
        return entry;
    }

    private static ObjectNode unchanged(Rollup rollup, ObjectNode earlier) {
        List<String> definition = texts(earlier, "definition");
        if (!definition.equals(rollup.definition())) {
            throw new SettingException("The rollup " + rollup.name() + " has changed since it last ran ("
                    + difference(definition, rollup.definition())
                    + "). Restore it, or give it a new name to start afresh");
        }
        if (earlier.has("retired")) {
            throw new SettingException(
                    "The rollup " + rollup.name()
                            + " was left out of a run that read its streams, so it may lack records. Give it a new name to start afresh");
        }
        return earlier;
    }

    private static String difference(List<String> before, List<String> now) {
        return "was " + firstNotIn(before, now) + ", now " + firstNotIn(now, before);
    }

    private static String firstNotIn(List<String> lines, List<String> others) {
        return lines.stream()
                .filter(line -> !others.contains(line))
                .findFirst()
                .map(line -> '"' + line.replaceAll("\\p{Cntrl}", " ") + '"')
                .orElse("absent");
    }

    private static List<String> texts(JsonNode entry, String name) {
        return entry.path(name).valueStream().map(JsonNode::asText).toList();
    }

    private Map<String, ObjectNode> read() {
        Map<String, ObjectNode> entries = new HashMap<>();
        TopicPartition partition = new TopicPartition(TOPIC, 0);
        try (KafkaConsumer<byte[], byte[]> reader = kafka.newReader()) {
            reader.assign(List.of(partition));
            long end = requireNonNull(reader.endOffsets(List.of(partition)).get(partition));
            for (int polls = 0; reader.position(partition) < end; polls++) {
                if (polls > MOST_POLLS) {
                    throw new TimeoutException("Kafka stopped answering while " + TOPIC + " was being read");
                }
                reader.poll(POLL)
                        .forEach(record ->
                                entries.put(new String(record.key(), UTF_8), Json.readObject(record.value())));
            }
        }
        return entries;
    }

    private void write(Map<String, ObjectNode> entries) {
        try (KafkaProducer<byte[], byte[]> producer = kafka.newProducer()) {
            entries.forEach((table, entry) -> BrokerException.await(
                    "recording the declaration of " + table,
                    producer.send(new ProducerRecord<>(TOPIC, table.getBytes(UTF_8), Json.toBytes(entry)))));
        }
    }
}
