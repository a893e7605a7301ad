package dev.tickweave.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tickweave.embedded.Loopback;
import dev.tickweave.embedded.Tether;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.ProcessBuilder.Redirect;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/**
 * A packaged service as a process: its jar, or its native binary when the system property {@code native} is set. It
 * gets only the variables that the test gives it, records no source unless told to, and works in an empty folder. Its
 * log is kept in the module's {@code target/service-logs}.
 */
public final class ServiceProcess implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofMinutes(2);
    private static final Duration POLL = Duration.ofMillis(100);

    private final String module;
    private final int port = Loopback.freePort();
    private final Path folder = Checkout.scratch("service");
    private final HttpClient http =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final Path logFile;
    private final ProcessBuilder builder;
    private Process process;

    private ServiceProcess(String module, List<String> options, Map<String, String> env) throws IOException {
        this.module = module;
        Path target = Checkout.root().resolve(module).resolve("target");
        logFile = Files.createTempFile(Files.createDirectories(target.resolve("service-logs")), port + "-", ".log");
        builder = new ProcessBuilder(command(target, options))
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(Redirect.appendTo(logFile.toFile()));
        builder.environment().keySet().retainAll(Set.of("PATH", "HOME", "LANG", "TMPDIR"));
        builder.environment()
                .putAll(Map.of("PORT", "" + port, "TICKWEAVE_SOURCES", "none", "AWS_EC2_METADATA_DISABLED", "true"));
        builder.environment().putAll(env);
        process = Tether.start(builder, "KILL");
    }

    /** Starts the service of a module such as {@code sink-writer}. Later maps of variables override earlier ones. */
    @SafeVarargs
    public static ServiceProcess start(String module, Map<String, String>... variables) {
        return start(module, List.of(), variables);
    }

    /** With options, such as {@code -Dname=value}, that a JVM and a native binary both take. */
    @SafeVarargs
    public static ServiceProcess start(String module, List<String> options, Map<String, String>... variables) {
        Map<String, String> env = new HashMap<>();
        for (Map<String, String> some : variables) {
            env.putAll(some);
        }
        try {
            return new ServiceProcess(module, options, env);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Waits for {@code /q/health/ready}. Fails with the log if the service ends or takes too long. */
    public ServiceProcess awaitReady() {
        return awaitOk("/q/health/ready");
    }

    /** Waits until a GET of this path gives 200. */
    public ServiceProcess awaitOk(String path) {
        long giveUp = System.nanoTime() + PATIENCE.toNanos();
        String last = "nothing";
        while (process.isAlive() && System.nanoTime() - giveUp < 0) {
            try {
                HttpResponse<String> reply = get(path);
                if (reply.statusCode() == 200) {
                    return this;
                }
                last = reply.body();
            } catch (UncheckedIOException e) {
                last = e.toString();
            }
            LockSupport.parkNanos(POLL.toNanos());
        }
        throw new AssertionError(module + " never gave 200 at " + path + "; last: " + last + "\n" + log());
    }

    public HttpResponse<String> get(String path) {
        return send(HttpRequest.newBuilder(url(path)));
    }

    public HttpResponse<String> post(String path) {
        return send(HttpRequest.newBuilder(url(path)).POST(HttpRequest.BodyPublishers.noBody()));
    }

    /** The sum of the samples at {@code /q/metrics} with this name and all of these labels, such as {@code a="b"}. */
    public double metric(String name, String... labels) {
        return get("/q/metrics")
                .body()
                .lines()
                .filter(line -> line.startsWith(name + "{") || line.startsWith(name + " "))
                .filter(line -> Arrays.stream(labels).allMatch(line::contains))
                .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' ') + 1)))
                .sum();
    }

    public URI url(String path) {
        return URI.create("http://" + Loopback.HOST + ":" + port + path);
    }

    public int port() {
        return port;
    }

    public long pid() {
        return process.pid();
    }

    public boolean isAlive() {
        return process.isAlive();
    }

    /** All that it has printed, over every restart. */
    public String log() {
        try {
            return new String(Files.readAllBytes(logFile), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** As {@code kill -9}; returns once it is gone. */
    public void kill() {
        process.destroyForcibly().onExit().join();
    }

    /** Sends SIGTERM, and returns the exit code. */
    public int terminate() {
        process.destroy();
        return awaitExit();
    }

    /** Waits for it to end by itself, and returns the exit code. */
    public int awaitExit() {
        process.onExit()
                .completeOnTimeout(process, PATIENCE.toSeconds(), TimeUnit.SECONDS)
                .join();
        if (process.isAlive()) {
            throw new AssertionError(module + " is still running\n" + log());
        }
        return process.exitValue();
    }

    /** Sends a signal, such as STOP or CONT. */
    public void signal(String name) {
        if (!Tether.signal(name, pid())) {
            throw new AssertionError(module + " is not running\n" + log());
        }
    }

    /** Kills it if it runs, and starts it again with the same port, folder and variables. */
    public ServiceProcess restart() {
        kill();
        try {
            process = Tether.start(builder, "KILL");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return this;
    }

    @Override
    public void close() {
        kill();
        Checkout.discard(folder);
    }

    private HttpResponse<String> send(HttpRequest.Builder request) {
        try {
            return http.send(request.timeout(PATIENCE).build(), HttpResponse.BodyHandlers.ofString());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException(e);
        }
    }

    private static List<String> command(Path target, List<String> options) throws IOException {
        List<String> command = new ArrayList<>(options);
        if (Checkout.isNative()) {
            command.add(0, binary(target));
        } else {
            command.add(
                    0, Path.of(System.getProperty("java.home"), "bin", "java").toString());
            command.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-jar"));
            command.add(target.resolve("quarkus-app/quarkus-run.jar").toString());
        }
        return command;
    }

    private static String binary(Path target) throws IOException {
        try (Stream<Path> files = Files.list(target)) {
            return files.map(Path::toString)
                    .filter(name -> name.endsWith("-runner"))
                    .findFirst()
                    .orElseThrow(() -> new AssertionError("There is no native binary in " + target));
        }
    }
}
