package dev.tickweave.cli;

import dev.tickweave.cli.pipeline.DataFolder;
import dev.tickweave.cli.terminal.Failure;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.lake.LakeReader;
import dev.tickweave.lake.LakeSettings;
import java.nio.file.Path;
import picocli.CommandLine.Option;

/** The {@code --data} option. */
final class DataFlag {
    @Option(
            names = "--data",
            paramLabel = "DIR",
            description = "The folder that holds the broker, the database and the lake. Default: ./data")
    private Path path = Path.of("data");

    DataFolder folder() {
        return new DataFolder(path);
    }

    /** For a command that starts nothing. It fails if there is no lake. */
    LakeReader openLake(Settings settings) {
        LakeSettings location = LakeSettings.from(folder().settings(settings));
        LakeReader lake = LakeReader.open(location);
        if (lake.tables().isEmpty()) {
            lake.close();
            throw noLake(location);
        }
        return lake;
    }

    Failure noLake(LakeSettings location) {
        DataFolder demo = folder().demo();
        return Failure.ofUsage("There is no lake at " + location.location()
                + (demo.isSimulated()
                        ? ". For the demo's, give --data " + demo.path()
                        : ". Run up or replay first, or give --data"));
    }
}
