package dev.tickweave.core.kafka;

import dev.tickweave.core.settings.SettingException;
import dev.tickweave.core.settings.Settings;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/**
 * How to reach the broker, from whichever provider's variables are set.
 *
 * @param client what every producer, consumer and admin client needs; may hold secrets
 * @param partitions how many partitions a new per-record topic gets
 * @param compression the codec that our producers use
 */
public record KafkaSettings(Map<String, Object> client, int partitions, String compression) {
    public static final String BOOTSTRAP = "KAFKA_BOOTSTRAP_SERVERS";

    private static final String CONFLUENT = "CONFLUENT_BOOTSTRAP";
    private static final String EVENT_HUBS = "EVENTHUBS_CONNECTION_STRING";
    /** Any other client property: TICKWEAVE_KAFKA_SSL_TRUSTSTORE_LOCATION sets ssl.truststore.location. */
    private static final String PROPERTY_PREFIX = "TICKWEAVE_KAFKA_";

    private static final Pattern ENDPOINT = Pattern.compile("(?i)Endpoint=sb://([^/;:]+)(:\\d+)?");
    private static final Pattern SERVER = Pattern.compile("(\\w+://)?[^\\s,/]+:\\d{1,5}");

    /** Whether the settings name a broker, so that none need be embedded. */
    public static boolean isSet(Settings settings) {
        return !providers(settings).isEmpty();
    }

    public static boolean isEventHubs(Settings settings) {
        return providers(settings).contains(EVENT_HUBS);
    }

    public static KafkaSettings from(Settings settings) {
        List<String> providers = providers(settings);
        if (providers.size() != 1) {
            throw new SettingException(
                    providers.isEmpty()
                            ? "No broker is set: give " + BOOTSTRAP + ", " + CONFLUENT + " or " + EVENT_HUBS
                            : String.join(" and ", providers) + " are both set; keep one");
        }
        String provider = providers.get(0);
        Map<String, Object> client = new HashMap<>();
        switch (provider) {
            case CONFLUENT -> confluent(settings, client);
            case EVENT_HUBS -> eventHubs(settings.text(EVENT_HUBS, ""), client);
            default -> client.put("bootstrap.servers", servers(settings, BOOTSTRAP));
        }
        settings.asMap().forEach((name, value) -> {
            if (name.startsWith(PROPERTY_PREFIX) && !value.isBlank()) {
                String property = name.substring(PROPERTY_PREFIX.length());
                client.put(property.toLowerCase(Locale.ROOT).replace('_', '.'), value);
            }
        });
        int partitions = settings.whole("TICKWEAVE_PARTITIONS", 4, 1, 256);
        return new KafkaSettings(Map.copyOf(client), partitions, provider.equals(EVENT_HUBS) ? "gzip" : "lz4");
    }

    public String bootstrapServers() {
        return String.valueOf(client.get("bootstrap.servers"));
    }

    public Admin newAdmin() {
        return Admin.create(client);
    }

    /** What every producer of ours needs. */
    public Map<String, Object> producerDefaults() {
        Map<String, Object> config = new HashMap<>(client);
        config.putIfAbsent("compression.type", compression);
        // With more in flight, a partition that is just getting its leader can refuse a producer's first batch and take
        // its second. The first is then out of sequence, and blocks the producer until it expires.
        config.putIfAbsent("max.in.flight.requests.per.connection", "1");
        return config;
    }

    public KafkaProducer<byte[], byte[]> newProducer() {
        Map<String, Object> config = producerDefaults();
        config.putAll(Map.of("batch.size", 256 * 1024, "linger.ms", 10));
        return new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer());
    }

    /** A consumer of committed records that belongs to no group. */
    public KafkaConsumer<byte[], byte[]> newReader() {
        Map<String, Object> config = new HashMap<>(client);
        config.putAll(Map.of(
                "isolation.level",
                "read_committed",
                "auto.offset.reset",
                "earliest",
                "allow.auto.create.topics",
                false,
                // A waiting fetch holds up every later request on its connection.
                "fetch.max.wait.ms",
                20));
        return new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    }

    @Override
    public String toString() {
        return "Kafka at " + bootstrapServers();
    }

    private static List<String> providers(Settings settings) {
        return Stream.of(BOOTSTRAP, CONFLUENT, EVENT_HUBS)
                .filter(name -> settings.text(name).isPresent())
                .toList();
    }

    private static String servers(Settings settings, String name) {
        List<String> servers = settings.list(name, "");
        if (servers.isEmpty() || !servers.stream().allMatch(SERVER.asMatchPredicate())) {
            throw new SettingException(name + " must be host:port, or several separated by commas");
        }
        return String.join(",", servers);
    }

    private static void confluent(Settings settings, Map<String, Object> client) {
        client.put("bootstrap.servers", servers(settings, CONFLUENT));
        signIn(client, needed(settings, "CONFLUENT_API_KEY"), needed(settings, "CONFLUENT_SECRET"));
    }

    private static void eventHubs(String connectionString, Map<String, Object> client) {
        Matcher endpoint = ENDPOINT.matcher(connectionString);
        if (!endpoint.find()) {
            throw new SettingException(EVENT_HUBS + " has no Endpoint=sb://<namespace> part");
        }
        client.put("bootstrap.servers", endpoint.group(1) + Objects.toString(endpoint.group(2), ":9093"));
        signIn(client, "$ConnectionString", connectionString);
        // Azure closes idle sockets after 240 seconds, and any that carries a request over 1 MB.
        client.putAll(Map.of(
                "request.timeout.ms",
                "60000",
                "default.api.timeout.ms",
                "60000",
                "metadata.max.age.ms",
                "180000",
                "connections.max.idle.ms",
                "180000",
                "max.request.size",
                "1000000",
                "session.timeout.ms",
                "30000",
                "heartbeat.interval.ms",
                "3000"));
    }

    private static String needed(Settings settings, String name) {
        return settings.text(name).orElseThrow(() -> new SettingException(CONFLUENT + " needs " + name + " too"));
    }

    private static void signIn(Map<String, Object> client, String user, String password) {
        client.put("security.protocol", "SASL_SSL");
        client.put("sasl.mechanism", "PLAIN");
        client.put(
                "sasl.jaas.config",
                "org.apache.kafka.common.security.plain.PlainLoginModule required username=" + jaasString(user)
                        + " password=" + jaasString(password) + ";");
    }

    private static String jaasString(String value) {
        return '"' + value.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
    }
}
