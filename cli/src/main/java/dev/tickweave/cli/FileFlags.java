package dev.tickweave.cli;

import dev.tickweave.cli.duckdb.ParquetTables;
import dev.tickweave.cli.replay.Playlist;
import dev.tickweave.cli.streams.FileArgument;
import dev.tickweave.cli.terminal.Failure;
import dev.tickweave.cli.terminal.Terminal;
import dev.tickweave.recordings.ReadOptions;
import dev.tickweave.recordings.Recording;
import dev.tickweave.rules.rollups.declaration.Declarations;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** The recorded files of {@code replay} and {@code inspect}, and how to read them. */
final class FileFlags {
    @Parameters(
            arity = "1..*",
            paramLabel = "FILE",
            description =
                    "Recordings, in any order. May be gzipped or zipped. TOPIC=FILE is JSON Lines or CSV for a declared topic")
    private List<Path> files = List.of();

    @Mixin
    private ReadFlags reading = new ReadFlags();

    /** The first that is a pipe, and so can be read only once. */
    Optional<Path> pipe() {
        return files.stream()
                .map(file -> FileArgument.of(file).path())
                .filter(file -> Files.exists(file) && !Files.isRegularFile(file) && !Files.isDirectory(file))
                .findFirst();
    }

    List<Recording> recordings(Declarations declared) {
        ReadOptions options = reading.toOptions(files);
        List<Recording> recordings = new ArrayList<>();
        try (ParquetTables parquet = new ParquetTables()) {
            for (Path file : files) {
                Recording recording = FileArgument.of(file).open(options, declared);
                recordings.add(
                        ParquetTables.isParquet(recording.path())
                                ? recording.from(parquet.toCsv(recording.path()))
                                : recording);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return recordings;
    }

    /** Reads every file through, and throws for the first that cannot be read. */
    Playlist check(Declarations declared, Terminal terminal) {
        pipe().ifPresent(pipe -> {
            throw Failure.ofUsage(
                    pipe + " can be read only once, and replay checks before it sends. Save it to a file");
        });
        return Playlist.check(recordings(declared), declared, terminal);
    }
}
