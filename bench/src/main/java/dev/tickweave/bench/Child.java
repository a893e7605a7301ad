package dev.tickweave.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tickweave.embedded.Loopback;
import dev.tickweave.embedded.Tether;
import java.io.BufferedReader;
import java.io.BufferedWriter;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;

/** A measured process. */
final class Child implements AutoCloseable {
    private static final Duration POLL = Duration.ofMillis(20);
    private static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    private final int port = Loopback.freePort();
    private final Path log;
    private final Process process;
    private final BufferedReader answers;
    private final BufferedWriter requests;

    Child(List<String> command, Map<String, String> variables, Path folder) throws IOException {
        log = folder.resolve("log");
        ProcessBuilder builder =
                new ProcessBuilder(command).directory(folder.toFile()).redirectError(log.toFile());
        builder.environment().keySet().retainAll(Set.of("PATH", "HOME", "LANG"));
        builder.environment().putAll(variables);
        builder.environment().put("PORT", Integer.toString(port));
        process = Tether.start(builder, "KILL");
        answers = process.inputReader(UTF_8);
        requests = process.outputWriter(UTF_8);
    }

    static List<String> java(String... options) {
        List<String> command = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
        command.addAll(List.of(options));
        return command;
    }

    /** The most memory that it has had resident so far. */
    long peakRssMegabytes() throws IOException {
        return peakRssMegabytes(process.pid());
    }

    static long peakRssMegabytes(long pid) throws IOException {
        return Files.readAllLines(Path.of("/proc", Long.toString(pid), "status")).stream()
                .filter(line -> line.startsWith("VmHWM:"))
                .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")) / 1024)
                .sum();
    }

    double cpuSeconds() {
        return process.info().totalCpuDuration().orElseThrow().toMillis() / 1e3;
    }

    /** Calls a route until it gives 200. */
    void awaitOk(String method, String path) throws InterruptedException {
        HttpRequest request = HttpRequest.newBuilder(URI.create("http://" + Loopback.HOST + ":" + port + path))
                .method(method, HttpRequest.BodyPublishers.noBody())
                .build();
        while (status(request) != 200) {
            requireAlive();
            LockSupport.parkNanos(POLL.toNanos());
        }
    }

    /** Its next line of standard output. */
    String answer() throws IOException {
        String line = answers.readLine();
        if (line == null) {
            throw ended();
        }
        return line;
    }

    String ask(String line) throws IOException {
        requests.write(line + "\n");
        requests.flush();
        return answer();
    }

    void requireAlive() {
        if (!process.isAlive()) {
            throw ended();
        }
    }

    @Override
    public void close() {
        process.destroy();
        Tether.awaitExit(process, Duration.ofSeconds(15));
    }

    private static int status(HttpRequest request) throws InterruptedException {
        try {
            return HTTP.send(request, HttpResponse.BodyHandlers.discarding()).statusCode();
        } catch (IOException notListeningYet) {
            return 0;
        }
    }

    private IllegalStateException ended() {
        try {
            List<String> lines = Files.readAllLines(log);
            return new IllegalStateException("A measured process ended. It said:\n"
                    + String.join("\n", lines.subList(Math.max(0, lines.size() - 60), lines.size())));
        } catch (IOException e) {
            return new IllegalStateException("A measured process ended", e);
        }
    }
}
