package dev.tickweave.cli;

import dev.tickweave.core.settings.Settings;
import dev.tickweave.rules.alerts.custom.RuleFile;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The {@code --alerts} option. */
final class AlertsFlag {
    @Option(
            names = "--alerts",
            paramLabel = "FILE",
            description = "A YAML file of your own alert rules. Default: " + RuleFile.SETTING)
    private @Nullable Path file;

    Settings applyTo(Settings settings) {
        Map<String, String> values = new HashMap<>(settings.asMap());
        if (file != null) {
            values.put(RuleFile.SETTING, file.toString());
        }
        return new Settings(values);
    }
}
