package dev.tickweave.recordings;

import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.InstrumentSpec;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The lists of instruments among some files. They are looked for only once a contract's size is needed. */
public final class InstrumentLists {
    /** A list of every option on a venue has about 5 MB. */
    private static final long LARGEST_LIST = 16L << 20;

    private final List<Path> files;
    private @Nullable Map<Instrument, InstrumentSpec> specs;

    private InstrumentLists(List<Path> files) {
        this.files = files;
    }

    public static InstrumentLists among(List<Path> files) {
        return new InstrumentLists(List.copyOf(files));
    }

    synchronized Optional<InstrumentSpec> find(Instrument instrument) {
        if (specs == null) {
            Map<Instrument, InstrumentSpec> found = new HashMap<>();
            files.stream()
                    .filter(file -> Files.isRegularFile(file) && file.toFile().length() <= LARGEST_LIST)
                    .forEach(file -> search(file, found));
            specs = found;
        }
        return Optional.ofNullable(specs.get(instrument));
    }

    private static void search(Path file, Map<Instrument, InstrumentSpec> found) {
        try {
            Recording recording = Recording.of(file, ReadOptions.NONE);
            recording.read(record -> {});
            found.putAll(recording.survey().listed());
        } catch (UnreadableFileException e) {
            // It is no list, then. If it cannot be read with the user's options either, its own turn will say so.
        }
    }
}
