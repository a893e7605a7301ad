package dev.tickweave.rules.alerts.custom;

import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.time.Micros;
import dev.tickweave.rules.rollups.declaration.YamlFile;
import dev.tickweave.rules.rollups.declaration.YamlValue;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads and checks a file of alert rules. */
public final class RuleReader {
    private static final YamlFile.Kind KIND = new YamlFile.Kind("alert rules", "docs/alerts.md", 1024 * 1024);
    private static final int MOST_RULES = 2_000;
    private static final long DEFAULT_QUIET = 5 * Micros.MINUTE;
    private static final Pattern NAME = Pattern.compile("\\w[\\w-]{0,63}");
    private static final Set<String> BUILT_IN = Set.of("price_spike", "volume_surge", "feed_gap", "feed_silent");
    private static final List<String> KEYS = Stream.concat(
                    Stream.of("name", "symbol", "venue", "quiet", "to"), PartReader.KEYS.stream())
            .toList();

    private RuleReader() {}

    /** Throws a {@link SettingException} that names the line of the first mistake. */
    public static List<AlertRule> read(Path file, Settings environment) {
        YamlValue yaml = YamlFile.read(file, KIND, environment);
        yaml.allow(List.of("alerts"));
        YamlValue list = yaml.get("alerts");
        List<YamlValue> items = list.isEmptyList() ? List.of() : list.items();
        if (items.size() > MOST_RULES) {
            throw items.get(MOST_RULES).mistake("a file holds at most " + MOST_RULES + " rules");
        }
        Map<String, Integer> lines = new HashMap<>();
        return items.stream().map(item -> rule(item.named("a rule"), lines)).toList();
    }

    private static AlertRule rule(YamlValue yaml, Map<String, Integer> lines) {
        yaml.allow(KEYS);
        String name = name(yaml.get("name"), lines);
        Instrument named = instrument(yaml);
        String symbol = yaml.find("symbol").isPresent() ? named.symbol() : null;
        String venue = yaml.find("venue").isPresent() ? named.venue() : null;
        AlertRule rule = new AlertRule(
                name,
                venue,
                symbol,
                PartReader.parts(yaml, symbol == null ? null : named.asset()),
                // Two alerts of one moment would share an id.
                Math.max(1, yaml.find("quiet").map(YamlValue::micros).orElse(DEFAULT_QUIET)),
                yaml.find("to").map(RuleReader::destination).orElse(null));
        if (rule.parts().size() > 1 && !rule.isOfMarket()) {
            throw yaml.mistake("headline and macro go together only with a part such as move; or make two rules");
        }
        if (!rule.isOfMarket() && yaml.find("quiet").isPresent()) {
            throw yaml.get("quiet").mistake("this rule fires once for each story or release, so leave quiet out");
        }
        return rule;
    }

    private static String name(YamlValue yaml, Map<String, Integer> lines) {
        String name = yaml.text();
        if (!NAME.matcher(name).matches()) {
            throw yaml.mistake("a name is up to 64 letters, digits, underscores and dashes, as in btc_above_65k");
        }
        if (BUILT_IN.contains(name)) {
            throw yaml.mistake(name + " is a built-in alert; choose another name");
        }
        Integer earlier = lines.put(name, yaml.line());
        if (earlier != null) {
            throw yaml.mistake("the name " + name + " is already on line " + earlier);
        }
        return name;
    }

    private static Instrument instrument(YamlValue yaml) {
        try {
            return new Instrument(
                    yaml.find("venue").map(YamlValue::text).orElse(Instrument.DEFAULT_VENUE),
                    yaml.find("symbol").map(YamlValue::text).orElse("any"));
        } catch (RefusedException e) {
            throw yaml.mistake(e.reason());
        }
    }

    private static String destination(YamlValue yaml) {
        // The value is not repeated, since it may be a secret address that was put here by mistake.
        if (!yaml.text().matches("[A-Za-z]\\w{0,31}")) {
            throw yaml.mistake("to takes a name, such as phone for TICKWEAVE_WEBHOOK_PHONE_URL, and never an address");
        }
        return yaml.text().toLowerCase(Locale.ROOT);
    }
}
