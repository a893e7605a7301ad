package dev.tickweave.cli.research;

import dev.tickweave.cli.terminal.Columns;
import dev.tickweave.cli.terminal.Terminal;
import dev.tickweave.core.alert.Alert;
import dev.tickweave.core.candle.Width;
import dev.tickweave.core.time.Micros;
import dev.tickweave.history.trial.TrialResult;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Prints a trial of alert rules: each alert, then a line for each rule, then what the history could not show. */
public final class TrialReport {
    private static final double WEEK = 7.0 * Micros.DAY;

    private TrialReport() {}

    public static void print(TrialResult result, Terminal terminal) {
        List<String> horizons = TrialResult.HORIZONS.stream().map(Width::label).toList();
        if (!result.alerts().isEmpty()) {
            Columns alerts =
                    new Columns().add(cells(List.of("time", "rule", "instrument"), after("next ", horizons), "alert"));
            result.alerts().forEach(each -> alerts.add(row(each)));
            alerts.printTo(terminal);
            terminal.print("");
        }
        Map<String, List<TrialResult.Raised>> byRule = result.alerts().stream()
                .collect(Collectors.groupingBy(each -> each.alert().type()));
        Columns rules =
                new Columns().add(cells(List.of("rule", "alerts", "a week"), after("mean next ", horizons), "history"));
        result.rules().forEach(rule -> rules.add(row(rule, byRule.getOrDefault(rule.name(), List.of()))));
        rules.printTo(terminal);
        result.notes().forEach(note -> {
            terminal.print("");
            terminal.print(note);
        });
    }

    private static String[] row(TrialResult.Raised raised) {
        Alert alert = raised.alert();
        return cells(
                List.of(
                        Micros.toIso(Micros.floor(alert.eventMicros(), Micros.SECOND)),
                        alert.type(),
                        raised.priced() == null ? "" : raised.priced().key()),
                raised.returns().stream().map(TrialReport::percent),
                Terminal.printable(alert.evidence().path("summary").asText()));
    }

    private static String[] row(TrialResult.Tried rule, List<TrialResult.Raised> raised) {
        if (rule.lack() != null) {
            return cells(
                    List.of(rule.name(), "-", "-"),
                    TrialResult.HORIZONS.stream().map(unused -> "-"),
                    "not tried: " + Terminal.printable(rule.lack()));
        }
        Stream<String> means = IntStream.range(0, TrialResult.HORIZONS.size())
                .mapToObj(horizon -> percent(raised.stream()
                        .mapToDouble(each -> each.returns().get(horizon))
                        .filter(Double::isFinite)
                        .average()
                        .orElse(Double.NaN)));
        String weekly = String.format(Locale.ROOT, "%.1f", raised.size() * WEEK / (double) rule.spanMicros());
        return cells(
                List.of(rule.name(), Integer.toString(raised.size()), weekly),
                means,
                String.format(Locale.ROOT, "%.1f days", (double) rule.spanMicros() / Micros.DAY));
    }

    private static Stream<String> after(String lead, List<String> horizons) {
        return horizons.stream().map(lead::concat);
    }

    private static String[] cells(List<String> first, Stream<String> middle, String last) {
        return Stream.of(first.stream(), middle, Stream.of(last))
                .flatMap(Function.identity())
                .toArray(String[]::new);
    }

    private static String percent(double fraction) {
        return Double.isNaN(fraction) ? "-" : String.format(Locale.ROOT, "%+.2f%%", fraction * 100);
    }
}
