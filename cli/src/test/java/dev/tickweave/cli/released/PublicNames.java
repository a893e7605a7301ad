package dev.tickweave.cli.released;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tickweave.cli.endtoend.Launch;
import dev.tickweave.core.kafka.EnricherDrain;
import dev.tickweave.core.kafka.KafkaSettings;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.testkit.TestDatabase;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;

/** Runs any build of the command on a new folder, and lists what an outside program can see of it, a fact to a line. */
final class PublicNames {
    private static final Pattern COMPLETED = Pattern.compile(
            "function _picocli_(\\w+)\\(\\) \\{.*?flag_opts=\"(.*?)\".*?arg_opts=\"(.*?)\"", Pattern.DOTALL);
    private static final List<String> TOPICS = List.of("trades_topic", "news_topic", "fred_topic", "alerts_topic");
    private static final List<String> LISTS = List.of(
            "candles",
            "trades",
            "news",
            "impact",
            "alerts",
            "gaps",
            "dead_letters",
            "instruments",
            "macro",
            "rollups/shop_hours",
            "rollups/shop_hours/window");

    private final SortedSet<String> facts = new TreeSet<>();

    private PublicNames() {}

    static SortedSet<String> of(List<String> launcher, Path folder) throws IOException {
        PublicNames names = new PublicNames();
        Scenario.Market first = Scenario.MARKETS.get(0);
        // The last trade is half an hour on, which gives the headlines their rows of impact.
        Stream<String> trades = Stream.concat(
                Scenario.firstTrades(1, Scenario.LAST),
                Stream.of(first.trade(600), first.trade(620), Scenario.BAD_TRADE));
        try (Launch served = new Launch(launcher, folder, Map.of(), Scenario.replay(folder, trades));
                Launch completion = new Launch(launcher, folder, Map.of(), "completion")) {
            names.addCommands(completion.exitsWith(0).out());
            JsonNode run = served.awaitReady(folder.resolve("data"));
            names.addFields("run.json", run);
            names.addRoutes(run);
            names.addTopics(run.get("kafka").asText());
            names.addWarehouse(run.get("postgres").asText());
            names.addLake(folder.resolve("data/lake"));
        }
        return names.facts;
    }

    private void addCommands(String completion) {
        COMPLETED.matcher(completion).results().forEach(found -> {
            String command = "command " + found.group(1).replace('_', ' ');
            Pattern option = Pattern.compile("-[-\\w]+");
            option.matcher(found.group(2)).results().forEach(flag -> facts.add(command + " " + flag.group()));
            option.matcher(found.group(3))
                    .results()
                    .forEach(flag -> facts.add(command + " " + flag.group() + " VALUE"));
        });
    }

    private void addRoutes(JsonNode run) throws IOException {
        String dashboard = run.get("dashboard").asText();
        Launch.json(get(dashboard, "/api/openapi.json"))
                .get("paths")
                .properties()
                .forEach(path -> {
                    for (JsonNode parameter : path.getValue().get("get").path("parameters")) {
                        facts.add("route " + path.getKey() + " takes "
                                + parameter.get("name").asText());
                    }
                });
        for (String list : LISTS) {
            addFields("route /api/" + list, Launch.json(get(dashboard, "/api/" + list)));
            String[] header = get(dashboard, "/api/" + list + "?format=csv")
                    .lines()
                    .findFirst()
                    .orElse("")
                    .split(",", -1);
            for (int i = 0; i < header.length; i++) {
                facts.add(String.format(Locale.ROOT, "route /api/%s as CSV, column %02d %s", list, i + 1, header[i]));
            }
        }
        addFields("route /api/status", Launch.json(get(dashboard, "/api/status")));
        addFields("route /api/rollups", Launch.json(get(dashboard, "/api/rollups")));
        for (JsonNode stage : run.get("stages")) {
            for (String path : List.of("/q/health/live", "/q/health/ready", "/q/metrics")) {
                get("http://127.0.0.1:" + stage.get("port"), path);
            }
        }
        get(dashboard, "/q/openapi");
        get(dashboard, "/");
    }

    private void addTopics(String broker) {
        KafkaSettings kafka = KafkaSettings.from(new Settings(Map.of(KafkaSettings.BOOTSTRAP, broker)));
        try (KafkaConsumer<byte[], byte[]> reader = kafka.newReader()) {
            List<TopicPartition> partitions = EnricherDrain.partitions(reader, TOPICS);
            reader.assign(partitions);
            reader.seekToBeginning(partitions);
            Map<TopicPartition, Long> ends = reader.endOffsets(partitions);
            while (partitions.stream().anyMatch(partition -> reader.position(partition) < ends.get(partition))) {
                reader.poll(Duration.ofMillis(100))
                        .forEach(record ->
                                addFields("topic " + record.topic(), Launch.json(new String(record.value(), UTF_8))));
            }
        }
    }

    private void addWarehouse(String database) {
        TestDatabase.query(database, """
                        SELECT format('warehouse %s, column %s %s %s', table_name, to_char(ordinal_position, 'FM00'),
                                      column_name, udt_name) AS fact
                        FROM information_schema.columns
                        WHERE table_schema = 'public' AND table_name NOT LIKE 'tickweave%'""").forEach(row -> facts.add((String) row.get("fact")));
    }

    private void addLake(Path lake) throws IOException {
        try (Stream<Path> files = Files.walk(lake, 3)) {
            for (Path log : files.filter(file -> file.endsWith("_delta_log/00000000000000000000.json"))
                    .toList()) {
                String table = "lake " + lake.relativize(log).getName(0);
                Files.readAllLines(log).stream()
                        .map(Launch::json)
                        .filter(action -> action.has("metaData"))
                        .forEach(action -> addSchema(table, action.get("metaData")));
            }
        }
    }

    private void addSchema(String table, JsonNode metadata) {
        facts.add(table + " is partitioned by " + metadata.get("partitionColumns"));
        for (JsonNode column :
                Launch.json(metadata.get("schemaString").asText()).get("fields")) {
            facts.add(table + ", column " + column.get("name").asText() + " " + column.get("type"));
        }
    }

    /** Every field that has a value anywhere, with its JSON type. */
    private void addFields(String where, JsonNode json) {
        if (json.isArray()) {
            json.forEach(element -> addFields(where + "[]", element));
        } else if (json.isObject()) {
            json.properties().forEach(field -> addFields(where + " ." + field.getKey(), field.getValue()));
        } else if (!json.isNull()) {
            facts.add(where + " is a " + json.getNodeType().name().toLowerCase(Locale.ROOT));
        }
    }

    /** Throws unless the answer is a success. */
    private static String get(String server, String path) throws IOException {
        HttpURLConnection connection =
                (HttpURLConnection) URI.create(server + path).toURL().openConnection(Proxy.NO_PROXY);
        connection.setRequestProperty("Accept", "*/*");
        try (InputStream body = connection.getInputStream()) {
            return new String(body.readAllBytes(), UTF_8);
        }
    }
}
