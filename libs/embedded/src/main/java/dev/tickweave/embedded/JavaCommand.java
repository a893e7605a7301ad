package dev.tickweave.embedded;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The start of the command line of a JVM that we run. The benchmark uses it too, so that it measures what users get. */
public final class JavaCommand {
    /** On few cores the optimising compiler slows a start by seconds, which only a busy process wins back. */
    public static final String QUICK_COMPILER_ONLY = "-XX:TieredStopAtLevel=1";

    private JavaCommand() {}

    /** Enricher and sink-writer, the consumers, start with room for their batches and grow with their state. */
    public static List<String> ofStage(boolean consumer) {
        return consumer ? with("-Xms192m") : with(QUICK_COMPILER_ONLY, "-Xms48m", "-Xmx512m");
    }

    /** This JVM's {@code java} with the options that every process gets, and then these. The list can be added to. */
    public static List<String> with(String... options) {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:+UseSerialGC",
                "-XX:-UsePerfData",
                "-XX:+ExitOnOutOfMemoryError",
                "--enable-native-access=ALL-UNNAMED",
                "-Dsun.misc.unsafe.memory.access=allow"));
        command.addAll(List.of(options));
        return command;
    }
}
