package dev.tickweave.sparkcheck;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.tickweave.core.json.Json;
import dev.tickweave.core.table.Table;
import dev.tickweave.embedded.Folders;
import dev.tickweave.embedded.Loopback;
import dev.tickweave.embedded.Tether;
import dev.tickweave.testkit.Checkout;
import java.io.BufferedReader;
import java.io.BufferedWriter;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Spark SQL with Delta, as one process on loopback that ends with the tests. */
final class Spark {
    private static final int NEWEST_JAVA = 21;

    private static Spark shared;

    private final Path log;
    private final BufferedWriter statements;
    private final BufferedReader answers;

    /** Returns at once, so that Spark starts while the test writes its tables. */
    static synchronized Spark shared() throws IOException {
        // Not a Prerequisite: no installation makes this Spark run on a newer JDK.
        assumeTrue(Runtime.version().feature() <= NEWEST_JAVA, "Spark 3.5 runs on JDK 17 to " + NEWEST_JAVA + " only");
        if (shared == null) {
            Path scratch = Checkout.root().resolve("testing/spark-check/target/spark");
            Folders.delete(Files.createDirectories(scratch));
            shared = new Spark(Files.createDirectories(scratch));
        }
        return shared;
    }

    private Spark(Path scratch) throws IOException {
        log = scratch.resolve("spark.log");
        Process process = start(scratch, Map.of(), "SqlLines");
        statements = process.outputWriter(UTF_8);
        answers = process.inputReader(UTF_8);
    }

    /** Starts a program of the Spark module. Its messages go to {@code spark.log} in the scratch folder. */
    static Process start(Path scratch, Map<String, String> variables, String program, String... arguments)
            throws IOException {
        Path built = Checkout.root().resolve("testing/spark-check/spark/target");
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-Xms512m",
                "-Xmx1g",
                "-Djava.io.tmpdir=" + scratch));
        Stream.of(
                        "java.lang",
                        "java.lang.invoke",
                        "java.nio",
                        "java.net",
                        "java.util",
                        "sun.nio.ch",
                        "sun.util.calendar")
                .forEach(opened -> command.add("--add-opens=java.base/" + opened + "=ALL-UNNAMED"));
        String classpath = built.resolve("classes")
                + File.pathSeparator
                + Files.readString(Checkout.root().resolve("testing/spark-check/classpath/target/classpath.txt"));
        command.addAll(List.of("-cp", classpath, "dev.tickweave.spark." + program));
        command.addAll(List.of(arguments));
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(scratch.toFile())
                .redirectError(scratch.resolve("spark.log").toFile());
        builder.environment().putAll(Map.of("SPARK_LOCAL_IP", Loopback.HOST, "SPARK_LOCAL_HOSTNAME", "localhost"));
        builder.environment().putAll(variables);
        return Tether.start(builder, "KILL");
    }

    static String table(Path folder) {
        return "delta.`" + folder + "`";
    }

    /** The first column of each row. */
    List<String> sql(String statement) throws IOException {
        statements.write(statement.replace('\n', ' ') + "\n");
        statements.flush();
        List<String> rows = new ArrayList<>();
        for (String line = answers.readLine(); line != null; line = answers.readLine()) {
            if (line.isEmpty()) {
                return rows;
            }
            rows.add(line);
        }
        throw new AssertionError("Spark failed at: " + statement + "\n" + Files.readString(log));
    }

    /** Rows in the order of the table's columns, as {@link Values#comparable} has them. */
    List<List<Object>> rows(Table table, String from) throws IOException {
        List<List<Object>> rows = new ArrayList<>();
        String options = "map('timestampFormat', \"yyyy-MM-dd'T'HH:mm:ss.SSSSSSXXX\")";
        for (String json : sql("SELECT to_json(struct(*), " + options + ") FROM " + from)) {
            rows.add(Values.ofJson(table, Json.MAPPER.readTree(json)));
        }
        return rows;
    }
}
