package dev.tickweave.rules.alerts.custom;

import dev.tickweave.core.settings.SettingException;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.time.Micros;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The users' file of rules, read again when it changes. All tasks of a process share it. */
public final class RuleFile {
    public static final String SETTING = "TICKWEAVE_ALERTS";
    public static final RuleFile NONE = new RuleFile(null, new Settings(Map.of()));

    private static final System.Logger LOG = System.getLogger(RuleFile.class.getName());

    private final @Nullable Path path;
    private final Settings environment;
    private List<AlertRule> rules;
    private String readVersion;
    private String seenVersion;
    private long nextLookMicros;

    private RuleFile(@Nullable Path path, Settings environment) {
        this.path = path;
        this.environment = environment;
        readVersion = path == null ? "" : versionOf(path);
        seenVersion = readVersion;
        rules = path == null ? List.of() : RuleReader.read(path, environment);
    }

    /** Throws a {@link SettingException} that names the line of the first mistake. */
    public static RuleFile from(Settings settings) {
        return settings.parsed(SETTING, "a file", Path::of)
                .map(path -> new RuleFile(path, settings))
                .orElse(NONE);
    }

    public synchronized List<AlertRule> rules() {
        return rules;
    }

    /** The rules in force. An edit is read once it has stood for a second, so that half a file is never taken. */
    public synchronized List<AlertRule> refreshed(long nowMicros) {
        if (path != null && nowMicros >= nextLookMicros) {
            nextLookMicros = nowMicros + Micros.SECOND;
            String version = versionOf(path);
            if (version.equals(seenVersion) && !version.equals(readVersion)) {
                readVersion = version;
                reread(path);
            }
            seenVersion = version;
        }
        return rules;
    }

    private void reread(Path file) {
        try {
            rules = RuleReader.read(file, environment);
            LOG.log(System.Logger.Level.INFO, "The edit of " + file + " is in force. Alert rules: " + rules.size());
        } catch (SettingException e) {
            LOG.log(System.Logger.Level.WARNING, "The earlier alert rules go on running. " + e.getMessage());
        }
    }

    private static String versionOf(Path file) {
        try {
            BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
            return attributes.lastModifiedTime() + " " + attributes.size() + " " + attributes.fileKey();
        } catch (IOException e) {
            // Reading it will say what is wrong.
            return "unreadable";
        }
    }
}
