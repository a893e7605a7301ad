package dev.tickweave.rules.rollups.declaration;

import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.core.settings.SettingException;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.time.Micros;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;

/**
 * A value in the file, with the key and line that it stands at. Each getter names the line if the value is wrong.
 */
public record YamlValue(YamlFile file, String key, int line, Node node) {
    private static final Duration LONGEST = Duration.ofDays(3_660);

    public SettingException mistake(String problem) {
        return file.mistake(line, problem);
    }

    /** The same value, under another name in messages. */
    public YamlValue named(String name) {
        return new YamlValue(file, name, line, node);
    }

    public boolean isEmptyList() {
        return node instanceof SequenceNode list && list.getValue().isEmpty();
    }

    boolean isMapping() {
        return node instanceof MappingNode;
    }

    /** The mapping's values, in the file's order. */
    List<YamlValue> entries() {
        if (!(node instanceof MappingNode mapping) || mapping.getValue().isEmpty()) {
            throw mistake(key + " must hold indented lines of the form name: value");
        }
        Map<String, YamlValue> entries = new LinkedHashMap<>();
        for (NodeTuple tuple : mapping.getValue()) {
            YamlValue name = at("a name in " + key, tuple.getKeyNode());
            YamlValue entry = new YamlValue(file, name.text(), name.line, tuple.getValueNode());
            YamlValue earlier = entries.put(entry.key, entry);
            if (earlier != null) {
                throw entry.mistake(RefusedException.quote(entry.key) + " is already on line " + earlier.line);
            }
        }
        return List.copyOf(entries.values());
    }

    /** Refuses a mapping that has any other key. */
    public void allow(Collection<String> keys) {
        entries().forEach(entry -> entry.oneOf(entry.key, "a key of " + key, keys));
    }

    public Optional<YamlValue> find(String name) {
        return isMapping()
                ? entries().stream().filter(entry -> entry.key.equals(name)).findFirst()
                : Optional.empty();
    }

    public YamlValue get(String name) {
        return find(name).orElseThrow(() -> mistake(key + " needs \"" + name + "\""));
    }

    /** A list's items. A single value stands for a list of one. */
    public List<YamlValue> items() {
        if (!(node instanceof SequenceNode list)) {
            return List.of(this);
        }
        if (list.getValue().isEmpty()) {
            throw mistake(key + " is an empty list");
        }
        return list.getValue().stream().map(item -> at(key, item)).toList();
    }

    List<YamlValue> pair() {
        if (items().size() != 2) {
            throw mistake(key + " must be a list of two, in square brackets");
        }
        return items();
    }

    public String text() {
        String text = node instanceof ScalarNode scalar
                ? file.fill(scalar.getValue(), line).strip()
                : "";
        if (text.isEmpty()) {
            throw mistake(key + " needs a single value");
        }
        return text;
    }

    /** The value, which must be among {@code words}; {@code what} completes the sentence "x is not". */
    public String word(String what, Collection<String> words) {
        return oneOf(text(), what, words);
    }

    /** One or more different words. */
    List<String> words(String what, Collection<String> words) {
        Set<String> chosen = new LinkedHashSet<>();
        for (YamlValue item : items()) {
            if (!chosen.add(item.word(what, words))) {
                throw item.mistake(key + " names " + item.text() + " twice");
            }
        }
        return List.copyOf(chosen);
    }

    String oneOf(String word, String what, Collection<String> words) {
        if (!words.contains(word)) {
            throw mistake(RefusedException.quote(word) + " is not " + what + NearestWord.advice(word, words));
        }
        return word;
    }

    boolean flag() {
        return (Boolean) as(FieldType.BOOLEAN);
    }

    public BigDecimal number() {
        return (BigDecimal) as(FieldType.NUMBER);
    }

    Object as(FieldType type) {
        try {
            return type.parse(key, text());
        } catch (RefusedException e) {
            throw mistake(e.reason());
        }
    }

    /** A length of time, which may be zero. */
    public long micros() {
        try {
            Duration length = text().matches("0+\\s*(ms|s|m|h|d)?") ? Duration.ZERO : Settings.parseDuration(text());
            if (length.compareTo(LONGEST) > 0) {
                throw mistake(key + " is longer than the limit of " + LONGEST.toDays() + "d");
            }
            return Micros.of(length);
        } catch (IllegalArgumentException e) {
            throw mistake(key + " " + e.getMessage());
        }
    }

    private YamlValue at(String name, Node child) {
        return new YamlValue(file, name, child.getStartMark().getLine() + 1, child);
    }
}
