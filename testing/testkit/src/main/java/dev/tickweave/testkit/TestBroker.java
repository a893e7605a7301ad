package dev.tickweave.testkit;

import dev.tickweave.embedded.EmbeddedBroker;
import dev.tickweave.embedded.Loopback;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.apache.kafka.common.record.FileRecords;
import org.jspecify.annotations.Nullable;

/** A real, empty broker in the test's JVM. Closing it deletes its data. */
public final class TestBroker implements AutoCloseable {
    private final Path folder = Checkout.scratch("kafka");
    private final int port = Loopback.freePort();
    private final Map<String, String> extra;
    private @Nullable EmbeddedBroker running;

    private TestBroker(Map<String, String> extra) {
        // No test cuts the power, and syncing each record would slow them all.
        this.extra = new HashMap<>(Map.of("log.flush.interval.messages", Long.toString(Long.MAX_VALUE)));
        this.extra.putAll(extra);
    }

    public static TestBroker start() {
        return start(Map.of());
    }

    /** With more broker properties, as {@link EmbeddedBroker} takes them. */
    public static TestBroker start(Map<String, String> extra) {
        TestBroker broker = new TestBroker(extra);
        broker.restart();
        return broker;
    }

    /** Also listens at {@code address} as hosted brokers do: with TLS, and with SASL for these users and passwords. */
    public static TestBroker startHosted(String address, SelfSigned identity, Map<String, String> passwords) {
        String users = passwords.entrySet().stream()
                .map(user ->
                        " \"user_" + user.getKey() + "\"=\"" + user.getValue().replace("\"", "\\\"") + '"')
                .collect(Collectors.joining());
        return start(Map.of(
                "listeners",
                "SASL_SSL://" + address,
                "ssl.keystore.type",
                "PEM",
                "ssl.keystore.key",
                identity.key(),
                "ssl.keystore.certificate.chain",
                identity.certificate(),
                "sasl.enabled.mechanisms",
                "PLAIN,SCRAM-SHA-512",
                "listener.name.sasl_ssl.plain.sasl.jaas.config",
                "org.apache.kafka.common.security.plain.PlainLoginModule required" + users + ";",
                "listener.name.sasl_ssl.scram-sha-512.sasl.jaas.config",
                "org.apache.kafka.common.security.scram.ScramLoginModule required;"));
    }

    /** The codec of each batch in a partition's first segment, as it lies on the broker's disk. */
    public List<String> codecs(String topic, int partition) throws IOException {
        Path segment = folder.resolve(topic + "-" + partition).resolve("0".repeat(20) + ".log");
        FileRecords records = FileRecords.open(segment.toFile(), false);
        try {
            return StreamSupport.stream(records.batches().spliterator(), false)
                    .map(batch -> batch.compressionType().name)
                    .toList();
        } finally {
            records.closeHandlers();
        }
    }

    public String bootstrapServers() {
        return Loopback.HOST + ":" + port;
    }

    /** The variable that points a service at this broker. */
    public Map<String, String> env() {
        return Map.of("KAFKA_BOOTSTRAP_SERVERS", bootstrapServers());
    }

    /** Takes the broker down and keeps its data. */
    public void stop() {
        if (running != null) {
            running.close();
            running = null;
        }
    }

    /** Brings the broker back on the same port. */
    public void restart() {
        stop();
        running = EmbeddedBroker.start(folder, port, extra);
    }

    /** Copies the broker's data into an empty folder, between a stop and a start. */
    public void copyTo(Path copy) {
        stop();
        copyTree(folder, copy);
        restart();
    }

    /** Loses all that came after {@link #copyTo}, as a power cut or a restored backup would. */
    public void rollBackTo(Path copy) {
        stop();
        Checkout.discard(folder);
        copyTree(copy, folder);
        restart();
    }

    private static void copyTree(Path from, Path to) {
        try (Stream<Path> paths = Files.walk(from)) {
            for (Path path : paths.toList()) {
                Files.copy(path, to.resolve(from.relativize(path)), StandardCopyOption.REPLACE_EXISTING);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        stop();
        Checkout.discard(folder);
    }
}
