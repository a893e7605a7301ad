package dev.tickweave.cli;

import dev.tickweave.core.settings.Settings;
import dev.tickweave.rules.rollups.declaration.Declarations;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The {@code --streams} option. */
final class StreamsFlag {
    @Option(
            names = "--streams",
            paramLabel = "FILE",
            description = "A YAML file of declared streams and rollups. Default: " + Declarations.SETTING)
    private @Nullable Path file;

    /** The settings with the file's whole path, since the enricher runs in another folder. */
    Settings applyTo(Settings settings) {
        Map<String, String> values = new HashMap<>(settings.asMap());
        Optional.ofNullable(file)
                .or(() -> settings.parsed(Declarations.SETTING, "a file", Path::of))
                .ifPresent(path ->
                        values.put(Declarations.SETTING, path.toAbsolutePath().toString()));
        return new Settings(values);
    }
}
