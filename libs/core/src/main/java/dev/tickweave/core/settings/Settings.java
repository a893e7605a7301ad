package dev.tickweave.core.settings;

import dev.tickweave.core.refusal.RefusedException;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Environment variables over a {@code .env} file. Each getter checks its value and names the variable when it is wrong.
 * The command and the services share this, so a mistake is caught before any process starts.
 */
public final class Settings {
    private static final Pattern ENV_LINE = Pattern.compile("(?:export\\s+)?([A-Za-z_][\\w.]*)\\s*=\\s*(.*)");
    private static final Pattern QUOTED = Pattern.compile("([\"'])(.*?)\\1\\s*(?:#.*)?");
    private static final Pattern DURATION = Pattern.compile("(\\d{1,9})\\s*(ms|s|m|h|d)");

    private final Map<String, String> values;

    public Settings(Map<String, String> values) {
        this.values = Map.copyOf(values);
    }

    /** The environment, and beneath it the working directory's {@code .env}. */
    public static Settings load() {
        return load(Path.of(".env"), System.getenv());
    }

    public static Settings load(Path envFile, Map<String, String> environment) {
        Map<String, String> values = Files.isRegularFile(envFile) ? readEnvFile(envFile) : new HashMap<>();
        values.putAll(environment);
        return new Settings(values);
    }

    public Map<String, String> asMap() {
        return values;
    }

    /** A blank variable counts as unset. */
    public Optional<String> text(String name) {
        return Optional.ofNullable(values.get(name)).map(String::strip).filter(value -> !value.isEmpty());
    }

    public String text(String name, String fallback) {
        return text(name).orElse(fallback);
    }

    /** Comma-separated, without repeats. */
    public List<String> list(String name, String fallback) {
        return Arrays.stream(text(name, fallback).split(","))
                .map(String::strip)
                .filter(item -> !item.isEmpty())
                .distinct()
                .toList();
    }

    /** Parses a value that is no secret; {@code parser} throws an IllegalArgumentException if it is wrong. */
    public <T> Optional<T> parsed(String name, String expected, Function<String, T> parser) {
        return text(name).map(value -> {
            try {
                return parser.apply(value);
            } catch (IllegalArgumentException | RefusedException e) {
                throw new SettingException(name + " is " + RefusedException.quote(value) + "; it must be " + expected);
            }
        });
    }

    public int whole(String name, int fallback, int min, int max) {
        return parsed(name, "a whole number from " + min + " to " + max, value -> {
                    int number = Integer.parseInt(value);
                    if (number < min || number > max) {
                        throw new IllegalArgumentException();
                    }
                    return number;
                })
                .orElse(fallback);
    }

    public boolean flag(String name) {
        return parsed(name, "true or false", value -> switch (value.toLowerCase(Locale.ROOT)) {
                    case "true", "yes", "1" -> true;
                    case "false", "no", "0" -> false;
                    default -> throw new IllegalArgumentException();
                })
                .orElse(false);
    }

    public Optional<Duration> duration(String name) {
        return parsed(name, "a length of time such as 500ms, 90s, 15m, 6h or 30d", Settings::parseDuration);
    }

    public Duration duration(String name, Duration fallback) {
        return duration(name).orElse(fallback);
    }

    /** An address with one of these schemes. It may hold a secret, so the message never repeats it. */
    public Optional<URI> url(String name, String... schemes) {
        return text(name).map(value -> parseUrl(name, value, schemes));
    }

    public static URI parseUrl(String name, String value, String... schemes) {
        String expected = name + " must be an address that starts with " + String.join(":// or ", schemes) + "://";
        try {
            URI url = new URI(value);
            if (url.getRawAuthority() == null || !Arrays.asList(schemes).contains(url.getScheme())) {
                throw new SettingException(expected);
            }
            return url;
        } catch (URISyntaxException e) {
            throw new SettingException(expected + ", with special characters percent-encoded");
        }
    }

    /** Reads a positive length of time such as {@code 90s}. */
    public static Duration parseDuration(String text) {
        Matcher parts = DURATION.matcher(text.strip().toLowerCase(Locale.ROOT));
        if (!parts.matches() || Long.parseLong(parts.group(1)) == 0) {
            throw new IllegalArgumentException(
                    RefusedException.quote(text) + " is not a length of time such as 90s, 15m, 6h or 30d");
        }
        long amount = Long.parseLong(parts.group(1));
        return switch (parts.group(2)) {
            case "ms" -> Duration.ofMillis(amount);
            case "s" -> Duration.ofSeconds(amount);
            case "m" -> Duration.ofMinutes(amount);
            case "h" -> Duration.ofHours(amount);
            default -> Duration.ofDays(amount);
        };
    }

    private static Map<String, String> readEnvFile(Path file) {
        List<String> lines;
        try {
            lines = Files.readString(file).replace("\uFEFF", "").lines().toList();
        } catch (IOException e) {
            throw new SettingException(file + " cannot be read as UTF-8 text (" + e + ")");
        }
        Map<String, String> values = new HashMap<>();
        for (int i = 0; i < lines.size(); i++) {
            String line = lines.get(i).strip();
            if (line.isEmpty() || line.startsWith("#")) {
                continue;
            }
            Matcher entry = ENV_LINE.matcher(line);
            if (!entry.matches()) {
                throw new SettingException(file + " line " + (i + 1) + " is not NAME=value");
            }
            Matcher quoted = QUOTED.matcher(entry.group(2));
            values.put(
                    entry.group(1),
                    quoted.matches() ? quoted.group(2) : entry.group(2).replaceFirst("\\s+#.*", ""));
        }
        return values;
    }
}
