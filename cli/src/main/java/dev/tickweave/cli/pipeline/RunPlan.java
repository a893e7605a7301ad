package dev.tickweave.cli.pipeline;

import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.settings.Source;
import dev.tickweave.rules.alerts.custom.RuleFile;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What to run.
 *
 * @param home the checkout or unpacked archive
 * @param given the user's settings
 * @param overrides variables that the command sets over them
 * @param simulated whether the rows are made up, so that no outside store may be used
 * @param dashboardPort null to run no dashboard
 * @param kafkaPort the embedded broker's; null to choose one
 */
public record RunPlan(
        Path home,
        DataFolder folder,
        Settings given,
        Map<String, String> overrides,
        boolean simulated,
        @Nullable Integer dashboardPort,
        @Nullable Integer kafkaPort,
        Length length) {
    /** Whether starting quickly matters more than throughput. */
    public enum Length {
        SHORT,
        LONG
    }

    /** A short run that contacts no source and serves nothing, for a command that only changes what is stored. */
    public static RunPlan ofStores(Path home, DataFolder folder, Settings given) {
        return new RunPlan(
                home, folder, given, Map.of(Source.SETTING, "none"), folder.isSimulated(), null, null, Length.SHORT);
    }

    Settings settings() {
        Map<String, String> values =
                new HashMap<>(folder.settings(given, simulated).asMap());
        values.putAll(overrides);
        // The enricher runs in another folder.
        new Settings(values)
                .parsed(RuleFile.SETTING, "a file", Path::of)
                .ifPresent(file -> values.put(
                        RuleFile.SETTING, file.toAbsolutePath().normalize().toString()));
        return new Settings(values);
    }

    /** Every stage that has something to do. */
    List<StageKind> stages() {
        Set<Source> sources = Source.enabled(settings());
        return Arrays.stream(StageKind.values())
                .filter(stage -> !stage.ingests() || !Collections.disjoint(stage.sources(), sources))
                .filter(stage -> !stage.onlyServes() || dashboardPort != null)
                .toList();
    }
}
