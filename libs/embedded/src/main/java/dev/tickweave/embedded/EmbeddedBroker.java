package dev.tickweave.embedded;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;
import org.jspecify.annotations.Nullable;

/** A one-node Kafka cluster in this JVM. Its topics live in a folder and are there again at the next start. */
public final class EmbeddedBroker implements AutoCloseable {
    /** What {@link #main} prints once clients can connect. */
    public static final String READY = "Kafka is ready";

    private static final int NODE_ID = 1;
    private static final String CONTROLLER = "CONTROLLER";

    private final KafkaRaftServer server;
    private final int port;

    private EmbeddedBroker(KafkaRaftServer server, int port) {
        this.server = server;
        this.port = port;
    }

    /** Runs a broker as a process of its own until SIGTERM. The arguments are the folder and the port. */
    public static void main(String[] args) {
        EmbeddedBroker broker = start(Path.of(args[0]), Integer.parseInt(args[1]));
        Runtime.getRuntime().addShutdownHook(new Thread(broker::close));
        System.out.println(READY);
        broker.server.awaitShutdown();
    }

    public static EmbeddedBroker start(Path folder, int port) {
        return start(folder, port, Map.of());
    }

    /**
     * Returns once clients can connect.
     *
     * @param extra broker properties that replace ours, except that {@code listeners}, such as {@code
     *     SASL_SSL://127.0.0.1:9093}, adds to ours
     */
    public static EmbeddedBroker start(Path folder, int port, Map<String, String> extra) {
        String logs = folder.toString();
        if (logs.contains(",")) {
            throw new IllegalArgumentException(
                    "Kafka reads a comma as a separator; give " + logs + " as a relative path");
        }
        format(logs);
        Properties properties = tuning();
        properties.putAll(extra);
        properties.putAll(identity(port, extra.get("listeners")));
        properties.put("log.dirs", logs);
        KafkaRaftServer server = new KafkaRaftServer(KafkaConfig.fromProps(properties, false), Time.SYSTEM);
        try {
            server.startup();
        } catch (RuntimeException e) {
            server.shutdown();
            throw e;
        }
        return new EmbeddedBroker(server, port);
    }

    public int port() {
        return port;
    }

    public String bootstrapServers() {
        return Loopback.HOST + ":" + port;
    }

    @Override
    public void close() {
        server.shutdown();
        server.awaitShutdown();
    }

    private static Map<String, String> identity(int port, @Nullable String moreListeners) {
        String controller = Loopback.HOST + ":" + Loopback.freePort();
        String clients =
                "PLAINTEXT://" + Loopback.HOST + ":" + port + (moreListeners == null ? "" : "," + moreListeners);
        return Map.of(
                "node.id",
                Integer.toString(NODE_ID),
                "process.roles",
                "broker,controller",
                "listeners",
                clients + "," + CONTROLLER + "://" + controller,
                "controller.listener.names",
                CONTROLLER,
                "controller.quorum.voters",
                NODE_ID + "@" + controller);
    }

    private static Properties tuning() {
        Properties properties = new Properties();
        properties.put(
                "listener.security.protocol.map",
                "CONTROLLER:PLAINTEXT,PLAINTEXT:PLAINTEXT,SSL:SSL,SASL_PLAINTEXT:SASL_PLAINTEXT,SASL_SSL:SASL_SSL");
        properties.put("auto.create.topics.enable", "false");

        properties.put("offsets.topic.replication.factor", "1");
        properties.put("offsets.topic.num.partitions", "1");
        properties.put("transaction.state.log.replication.factor", "1");
        properties.put("transaction.state.log.min.isr", "1");
        properties.put("transaction.state.log.num.partitions", "1");
        // No replica holds what a power cut takes from the page cache, and the stores rely on what they have read.
        properties.put("log.flush.interval.messages", "1");
        // A folder may lie unused for years, and its readers must still resume where they were.
        properties.put("offsets.retention.minutes", Integer.toString(Integer.MAX_VALUE));

        // With one node there is nobody to wait for, at start or after a crash.
        properties.put("group.initial.rebalance.delay.ms", "0");
        properties.put("group.min.session.timeout.ms", "1000");
        properties.put("group.coordinator.append.linger.ms", "0");
        properties.put("broker.heartbeat.interval.ms", "300");
        properties.put("broker.session.timeout.ms", "4000");
        properties.put("transaction.abort.timed.out.transaction.cleanup.interval.ms", "1000");

        // Only closed segments are compacted or deleted, so small ones bound both disk use and restore time.
        properties.put("log.segment.bytes", Integer.toString(64 << 20));
        properties.put("log.roll.hours", "6");
        properties.put("offsets.topic.segment.bytes", Integer.toString(8 << 20));
        properties.put("transaction.state.log.segment.bytes", Integer.toString(8 << 20));
        properties.put("log.index.size.max.bytes", Integer.toString(1 << 20));
        properties.put("log.cleaner.dedupe.buffer.size", Integer.toString(8 << 20));

        properties.put("num.network.threads", "2");
        properties.put("num.io.threads", "4");
        properties.put("background.threads", "2");
        properties.put("group.coordinator.threads", "1");
        return properties;
    }

    private static void format(String logs) {
        if (Files.exists(Path.of(logs, "meta.properties"))) {
            return;
        }
        try {
            new Formatter()
                    .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
                    .setNodeId(NODE_ID)
                    .setClusterId(Uuid.randomUuid().toString())
                    .setControllerListenerName(CONTROLLER)
                    .setDirectories(List.of(logs))
                    .setMetadataLogDirectory(logs)
                    .run();
        } catch (Exception e) {
            throw new IllegalStateException("Cannot prepare " + logs + " for Kafka: " + e.getMessage(), e);
        }
    }
}
