package dev.tickweave.testkit;

import dev.tickweave.embedded.Loopback;
import dev.tickweave.embedded.Tether;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;

/**
 * A real S3 server, S3Proxy, with one empty bucket. It runs as a process, from the jar that this module's build fetches
 * before any integration test, so that its libraries meet none of ours.
 */
public final class TestBucket implements AutoCloseable {
    public static final String NAME = "bucket";
    public static final String KEY_ID = "test-key";
    public static final String SECRET = "test-secret";

    private static final Duration PATIENCE = Duration.ofMinutes(2);
    private static final Duration POLL = Duration.ofMillis(100);

    private final Path folder = Checkout.scratch("s3");
    private final int port = Loopback.freePort();
    private final Process process;

    private TestBucket(boolean checksSignatures) throws IOException {
        Files.createDirectories(objects());
        Path properties = Files.writeString(
                folder.resolve("s3proxy.properties"),
                String.join(
                        "\n",
                        "s3proxy.endpoint=" + url(),
                        "s3proxy.authorization=" + (checksSignatures ? "aws-v2-or-v4" : "none"),
                        "s3proxy.identity=" + KEY_ID,
                        "s3proxy.credential=" + SECRET,
                        "jclouds.provider=filesystem-nio2",
                        "jclouds.identity=unused",
                        "jclouds.credential=unused",
                        "jclouds.filesystem.basedir=" + folder.resolve("buckets")));
        ProcessBuilder builder = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-XX:+UseSerialGC",
                        "-jar",
                        Checkout.root()
                                .resolve("testing/testkit/target/s3proxy.jar")
                                .toString(),
                        "--properties",
                        properties.toString())
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("s3proxy.log").toFile());
        builder.environment().keySet().retainAll(Set.of("PATH", "LANG", "TMPDIR"));
        process = Tether.start(builder, "KILL");
    }

    public static TestBucket start() throws IOException {
        return new TestBucket(true).awaitListening();
    }

    /** For use behind a proxy that changes requests. */
    public static TestBucket startWithoutSignatures() throws IOException {
        return new TestBucket(false).awaitListening();
    }

    public URI url() {
        return URI.create("http://" + Loopback.HOST + ":" + port);
    }

    /** The variables that put the lake under this prefix of the bucket. The map can be changed. */
    public Map<String, String> env(String prefix) {
        return new HashMap<>(Map.of(
                "LAKEHOUSE_PATH",
                "s3://" + NAME + "/" + prefix,
                "AWS_ENDPOINT_URL",
                url().toString(),
                "AWS_ACCESS_KEY_ID",
                KEY_ID,
                "AWS_SECRET_ACCESS_KEY",
                SECRET,
                "AWS_REGION",
                "us-east-1"));
    }

    /** Where the server keeps the bucket: each object is a file, named by its key. */
    public Path objects() {
        return folder.resolve("buckets").resolve(NAME);
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
        Checkout.discard(folder);
    }

    private TestBucket awaitListening() throws IOException {
        long giveUp = System.nanoTime() + PATIENCE.toNanos();
        while (process.isAlive() && System.nanoTime() - giveUp < 0) {
            try (Socket probe = new Socket(InetAddress.getLoopbackAddress(), port)) {
                return this;
            } catch (IOException e) {
                LockSupport.parkNanos(POLL.toNanos());
            }
        }
        String log = Files.readString(folder.resolve("s3proxy.log"));
        close();
        throw new AssertionError("S3Proxy did not start\n" + log);
    }
}
