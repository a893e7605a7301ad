package dev.tickweave.cli.streams;

import dev.tickweave.cli.terminal.Failure;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.recordings.ReadOptions;
import dev.tickweave.recordings.Recording;
import dev.tickweave.rules.rollups.declaration.Declarations;
import dev.tickweave.rules.rollups.declaration.DeclaredStream;
import dev.tickweave.rules.rollups.declaration.NearestWord;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** {@code FILE} or {@code TOPIC=FILE}. A path that exists is always a file, as {@code date=2024-08-09/part.csv} may be. */
public record FileArgument(@Nullable String topic, Path path) {
    private static final Pattern WITH_TOPIC = Pattern.compile("([\\w.-]+)=(.+)");

    public static FileArgument of(Path argument) {
        Matcher parts = WITH_TOPIC.matcher(argument.toString());
        if (Files.exists(argument) || !parts.matches()) {
            return new FileArgument(null, argument);
        }
        // Not every shell expands a tilde after an equals sign.
        String file = parts.group(2);
        return new FileArgument(
                parts.group(1),
                Path.of(file.startsWith("~/") ? System.getProperty("user.home") + file.substring(1) : file));
    }

    public Recording open(ReadOptions options, Declarations declared) {
        if (topic == null) {
            return Recording.of(path, options);
        }
        if (declared.streams().isEmpty()) {
            throw Failure.ofUsage(topic + "=" + path + " is no file. To send it to the topic " + topic
                    + ", declare that with --streams");
        }
        String name = topic;
        DeclaredStream stream = declared.stream(name)
                .orElseThrow(() -> Failure.ofUsage(RefusedException.quote(name) + " is not a declared topic"
                        + NearestWord.advice(name, declared.topics())));
        return Recording.of(path, options, stream);
    }
}
