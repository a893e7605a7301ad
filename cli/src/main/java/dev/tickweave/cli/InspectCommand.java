package dev.tickweave.cli;

import dev.tickweave.cli.replay.Playlist;
import dev.tickweave.cli.terminal.Terminal;
import dev.tickweave.recordings.TopicRecord;
import dev.tickweave.rules.rollups.declaration.Declarations;
import java.util.function.Consumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "inspect",
        header = "Print the topic records that replay would send",
        description = "One JSON object a line. Starts nothing.")
final class InspectCommand extends Subcommand {
    @Mixin
    private FileFlags files = new FileFlags();

    @Mixin
    private StreamsFlag streams = new StreamsFlag();

    @Override
    void run() {
        Terminal terminal = terminal();
        Declarations declared = Declarations.from(streams.applyTo(settings()));
        Consumer<TopicRecord> print = record -> terminal.print(record.value());
        if (files.pipe().isPresent()) {
            files.recordings(declared)
                    .forEach(recording -> Playlist.remark(recording, recording.read(print), terminal));
        } else {
            files.check(declared, terminal).play(print, () -> {});
        }
    }
}
