package dev.tickweave.rules.alerts.custom;

import dev.tickweave.core.json.Decimals;
import dev.tickweave.core.json.Labels;
import dev.tickweave.core.signal.Liquidation;
import dev.tickweave.core.time.Micros;
import dev.tickweave.rules.rollups.declaration.YamlValue;
import dev.tickweave.sentiment.Tone;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the parts of one rule. */
final class PartReader {
    /** In the order in which they are judged, the cheapest and rarest first. */
    static final List<String> KEYS =
            List.of("price", "move", "forecast", "volume", "liquidations", "funding", "macro", "headline");

    private static final long DEFAULT_CONTEXT_SPAN = 30 * Micros.MINUTE;
    private static final int MOST_WORDS = 100;

    private PartReader() {}

    /** @param ownAsset that of the rule's symbol, if it has one */
    static List<RulePart> parts(YamlValue rule, @Nullable String ownAsset) {
        List<RulePart> parts = new ArrayList<>();
        for (String key : KEYS) {
            rule.find(key)
                    .ifPresent(yaml -> parts.add(
                            switch (key) {
                                case "price" -> crossing(yaml, ownAsset != null);
                                case "move" -> move(yaml);
                                case "forecast" -> band(yaml);
                                case "volume" -> volume(yaml);
                                case "liquidations" -> liquidations(yaml);
                                case "funding" -> funding(yaml, parts.isEmpty());
                                case "macro" -> macro(yaml);
                                default -> headline(yaml, ownAsset);
                            }));
        }
        if (parts.isEmpty()) {
            throw rule.mistake("a rule needs at least one of " + String.join(", ", KEYS));
        }
        return parts;
    }

    private static RulePart crossing(YamlValue yaml, boolean hasSymbol) {
        yaml.allow(List.of("crosses_above", "crosses_below"));
        YamlValue level = either(yaml, "crosses_above", "crosses_below");
        if (!hasSymbol) {
            throw yaml.mistake("a rule on a price needs a \"symbol\", such as BTCUSDT");
        }
        return new CrossingPart(positive(level), level.key().equals("crosses_above"));
    }

    private static RulePart move(YamlValue yaml) {
        yaml.allow(List.of("up", "down", "within"));
        YamlValue size = either(yaml, "up", "down");
        boolean upwards = size.key().equals("up");
        double fraction = percentage(size);
        if (fraction < 1e-6 || (!upwards && fraction >= 1)) {
            throw size.mistake(size.key() + " must be at least 0.0001%" + (upwards ? "" : " and under 100%")
                    + ", with no minus sign");
        }
        return new MovePart(fraction, upwards, span(yaml.get("within")));
    }

    private static RulePart band(YamlValue yaml) {
        yaml.allow(List.of("outside"));
        YamlValue horizon = yaml.get("outside");
        horizon.word("a horizon of the forecast", List.of("1h", "24h"));
        return new BandPart(horizon.micros());
    }

    private static RulePart volume(YamlValue yaml) {
        yaml.allow(List.of("above", "within"));
        return new VolumePart(positive(yaml.get("above")), span(yaml.get("within")));
    }

    private static RulePart liquidations(YamlValue yaml) {
        yaml.allow(List.of("above", "position", "within"));
        return new LiquidationsPart(
                positive(yaml.get("above")),
                choice(yaml, "position", Liquidation.PositionSide.values()).orElse(null),
                span(yaml.get("within")));
    }

    private static RulePart funding(YamlValue yaml, boolean leads) {
        yaml.allow(List.of("above", "below"));
        YamlValue limit = either(yaml, "above", "below");
        return new FundingPart(percentage(limit), limit.key().equals("above"), leads);
    }

    private static RulePart macro(YamlValue yaml) {
        yaml.allow(List.of("series", "within"));
        return new MacroPart(yaml.get("series").text(), contextSpan(yaml));
    }

    private static RulePart headline(YamlValue yaml, @Nullable String ownAsset) {
        yaml.allow(List.of("words", "asset", "sentiment", "source", "within"));
        return new HeadlinePart(
                items(yaml, "words").map(PartReader::phrase).toList(),
                yaml.find("asset")
                        .map(asset -> asset.text().toUpperCase(Locale.ROOT))
                        .orElse(ownAsset),
                choice(yaml, "sentiment", Tone.values()).orElse(null),
                items(yaml, "source")
                        .map(source -> source.text().toLowerCase(Locale.ROOT))
                        .toList(),
                contextSpan(yaml));
    }

    private static String phrase(YamlValue word) {
        String stems = TitleStems.of(word.text());
        if (stems.isBlank() || word.text().contains(", ")) {
            throw word.mistake("words must be a list of words or phrases, as in [hack, rate cut]");
        }
        return stems;
    }

    private static Stream<YamlValue> items(YamlValue yaml, String key) {
        List<YamlValue> items = yaml.find(key).map(YamlValue::items).orElse(List.of());
        if (items.size() > MOST_WORDS) {
            throw yaml.get(key).mistake(key + " lists at most " + MOST_WORDS);
        }
        return items.stream();
    }

    private static <E extends Enum<E>> Optional<E> choice(YamlValue yaml, String key, E[] choices) {
        List<String> labels = Arrays.stream(choices).map(Labels::of).toList();
        return yaml.find(key).map(value -> choices[labels.indexOf(value.word("a " + key, labels))]);
    }

    private static YamlValue either(YamlValue yaml, String one, String other) {
        if (yaml.find(one).isPresent() == yaml.find(other).isPresent()) {
            throw yaml.mistake(
                    yaml.key() + " needs either \"" + one + "\" or \"" + other + "\"; for both, make two rules");
        }
        return yaml.find(one).orElseGet(() -> yaml.get(other));
    }

    private static double positive(YamlValue yaml) {
        if (yaml.number().signum() <= 0) {
            throw yaml.mistake(yaml.key() + " must be more than zero");
        }
        return Decimals.toDouble(yaml.number());
    }

    /** The sign is required, since a bare 0.05 could mean 5% or 0.05%. */
    private static double percentage(YamlValue yaml) {
        String text = yaml.text();
        if (!text.matches("[+-]?\\d{0,6}\\.?\\d{1,12} ?%")) {
            throw yaml.mistake(yaml.key() + " must be a percentage with its sign, such as 2% or 0.05%");
        }
        return new BigDecimal(text.replace("%", "").strip()).movePointLeft(2).doubleValue();
    }

    private static long contextSpan(YamlValue yaml) {
        return yaml.find("within").map(PartReader::span).orElse(DEFAULT_CONTEXT_SPAN);
    }

    private static long span(YamlValue yaml) {
        if (yaml.micros() < Micros.SECOND || yaml.micros() > Micros.DAY) {
            throw yaml.mistake("within must be from 1s to 24h");
        }
        return yaml.micros();
    }
}
