package dev.tickweave.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tickweave.cli.terminal.Terminal;
import dev.tickweave.core.settings.Settings;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.util.Map;

/** One run of the command in this JVM. */
public record InProcess(int code, String out, String err) {
    public static InProcess run(Map<String, String> settings, String input, String... args) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        Terminal terminal = new Terminal(new ByteArrayInputStream(input.getBytes(UTF_8)), out, err, false);
        int code = new Tickweave(terminal, () -> new Settings(settings)).run(args);
        return new InProcess(code, out.toString(UTF_8), err.toString(UTF_8));
    }
}
