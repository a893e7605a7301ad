package dev.tickweave.simulator.demo;

import static java.util.Objects.requireNonNull;

import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.core.settings.SettingException;
import dev.tickweave.core.time.Micros;
import dev.tickweave.core.time.Times;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;

/** When the demo has been shown from one folder. Each showing leaves a spike in the prices that later ones must keep. */
record Showings(Path file) {
    static Showings in(Path folder) {
        return new Showings(folder.resolve("showings.txt"));
    }

    List<Long> read() {
        try {
            return !Files.exists(file)
                    ? List.of()
                    : Files.readAllLines(file).stream()
                            .map(line -> Times.parse("time", line))
                            .toList();
        } catch (IOException | RefusedException e) {
            throw new SettingException(
                    file + " cannot be read (" + e.getMessage() + "). Delete its folder to start anew");
        }
    }

    void add(long timeMicros) {
        try {
            Files.createDirectories(requireNonNull(file.toAbsolutePath().getParent()));
            Files.writeString(
                    file, Micros.toIso(timeMicros) + "\n", StandardOpenOption.CREATE, StandardOpenOption.APPEND);
        } catch (IOException e) {
            throw new UncheckedIOException(file + " cannot be written", e);
        }
    }
}
