package dev.tickweave.rules.rollups.declaration;

import dev.tickweave.core.settings.SettingException;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.table.Table;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** A file of declared streams, checked. */
public record Declarations(List<DeclaredStream> streams, List<Rollup> rollups) {
    public static final String SETTING = "TICKWEAVE_STREAMS";
    public static final Declarations NONE = new Declarations(List.of(), List.of());

    private static final YamlFile.Kind KIND = new YamlFile.Kind("declared streams", "docs/streams.md", 256 * 1024);
    private static final int MOST_OF_EACH = 50;

    /** What the file named by {@link #SETTING} declares, if there is one. */
    public static Declarations from(Settings settings) {
        return settings.parsed(SETTING, "a file", Path::of)
                .map(file -> read(file, settings))
                .orElse(NONE);
    }

    /** Throws a {@link SettingException} that names the line of the first mistake. */
    public static Declarations read(Path file, Settings environment) {
        YamlValue yaml = YamlFile.read(file, KIND, environment);
        yaml.allow(List.of("streams", "rollups"));
        Names names = new Names();
        List<DeclaredStream> streams = limited(yaml.get("streams"))
                .map(stream -> DeclaredStream.from(stream, names))
                .toList();
        List<Rollup> rollups = yaml.find("rollups").stream()
                .flatMap(Declarations::limited)
                .map(rollup -> Rollup.from(rollup, streams, names))
                .toList();
        return new Declarations(streams, rollups);
    }

    public List<String> topics() {
        return streams.stream().map(DeclaredStream::topic).toList();
    }

    public Optional<DeclaredStream> stream(String topic) {
        return streams.stream().filter(stream -> stream.topic().equals(topic)).findFirst();
    }

    public List<Rollup> rollupsOf(DeclaredStream stream) {
        return rollups.stream()
                .filter(rollup -> rollup.topics().contains(stream.topic()))
                .toList();
    }

    List<Table> tables() {
        return Stream.concat(
                        streams.stream().map(DeclaredStream::table),
                        rollups.stream().map(Rollup::table))
                .toList();
    }

    private static Stream<YamlValue> limited(YamlValue section) {
        if (section.entries().size() > MOST_OF_EACH) {
            throw section.mistake("a file declares at most " + MOST_OF_EACH + " " + section.key());
        }
        return section.entries().stream();
    }
}
