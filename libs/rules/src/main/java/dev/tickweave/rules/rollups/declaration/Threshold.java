package dev.tickweave.rules.rollups.declaration;

import java.util.List;

/**
 * When a rollup's row raises an alert.
 *
 * @param column the position of the measure that is watched
 */
public record Threshold(int column, boolean above, double limit) {
    public boolean isPassedBy(double value) {
        return above ? value > limit : value < limit;
    }

    static Threshold from(YamlValue yaml, List<Measure> measures) {
        yaml.allow(List.of("column", "above", "below"));
        List<String> names = measures.stream().map(Measure::name).toList();
        int column = names.indexOf(yaml.get("column").word("a column of this rollup", names));
        boolean above = yaml.find("above").isPresent();
        if (above == yaml.find("below").isPresent()) {
            throw yaml.mistake("alert needs either \"above\" or \"below\"");
        }
        return new Threshold(
                column, above, yaml.get(above ? "above" : "below").number().doubleValue());
    }
}
