package dev.tickweave.cli.research;

import dev.tickweave.cli.output.Destination;
import dev.tickweave.cli.output.Format;
import dev.tickweave.cli.output.ResultTarget;
import dev.tickweave.cli.output.ResultWriter;
import dev.tickweave.cli.terminal.Terminal;
import dev.tickweave.core.json.Labels;
import dev.tickweave.core.table.ColumnType;
import dev.tickweave.history.study.Estimate;
import dev.tickweave.history.study.StudyResult;
import dev.tickweave.history.study.StudyText;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Stream;

/** A study's rows and words. A table holds both; in a format for programs, the words go to standard error. */
public final class StudyTable {
    private static final String UP_TO_A_LINE = "(.{1,100})(?: |$)";

    private record Side(String horizon, String name, Estimate returns, Estimate sizes) {}

    private StudyTable() {}

    public static void write(StudyResult study, ResultTarget target) throws IOException {
        List<Side> sides = study.horizons().stream()
                .flatMap(horizon ->
                        Stream.of(side(horizon, "before", horizon.before()), side(horizon, "after", horizon.after())))
                .toList();
        if (target.format() == Format.TABLE) {
            writeForReading(study, sides, target);
            return;
        }
        ResultLayout<Side> layout = new ResultLayout<Side>()
                .text("horizon", Side::horizon)
                .text("side", Side::name)
                .add("count", ColumnType.LONG, side -> (long) side.returns.count());
        addEstimate(layout, "return", Side::returns);
        addEstimate(layout, "abs_return", Side::sizes);
        try (ResultWriter out = target.open(layout.columns())) {
            sides.forEach(side -> out.write(layout.values(side)));
            out.finish();
        }
        target.terminal().say(StudyText.heading(study));
        StudyText.findings(study).forEach(target.terminal()::say);
    }

    private static Side side(StudyResult.Horizon horizon, String name, StudyResult.Reaction reaction) {
        return new Side(horizon.label(), name, reaction.returns(), reaction.sizes());
    }

    private static void addEstimate(ResultLayout<Side> layout, String name, Function<Side, Estimate> of) {
        layout.number("mean_" + name, side -> of.apply(side).mean())
                .number("baseline_" + name, side -> of.apply(side).baseline())
                .number("any_hour_" + name, side -> of.apply(side).overall())
                .number("excess_" + name, side -> of.apply(side).excess())
                .number("excess_" + name + "_low", side -> of.apply(side).low())
                .number("excess_" + name + "_high", side -> of.apply(side).high())
                .text(name + "_verdict", side -> Labels.of(of.apply(side).verdict()));
    }

    private static void writeForReading(StudyResult study, List<Side> sides, ResultTarget target) throws IOException {
        try (Destination out = target.destination()) {
            out.line(wrapped(StudyText.heading(study)));
            out.line(line(
                    "Horizon",
                    "Side",
                    "Count",
                    "Mean return",
                    "Usual",
                    "Difference (95%)",
                    "Mean size",
                    "Any hour",
                    "Usual",
                    "Against usual (95%)"));
            for (Side side : sides) {
                Estimate returns = side.returns;
                Estimate sizes = side.sizes;
                out.line(line(
                        side.horizon,
                        side.name,
                        String.format(Locale.ROOT, "%,d", returns.count()),
                        percent("%+.3f%%", returns.mean()),
                        percent("%+.3f%%", returns.baseline()),
                        difference("%+.3f", returns, 1),
                        percent("%.3f%%", sizes.mean()),
                        percent("%.3f%%", sizes.overall()),
                        percent("%.3f%%", sizes.baseline()),
                        difference("%+.0f", sizes, sizes.baseline())));
            }
            for (String finding : StudyText.findings(study)) {
                out.line("\n" + wrapped(finding).stripTrailing());
            }
            out.finish();
        }
    }

    private static String difference(String format, Estimate estimate, double unit) {
        String excess = percent(format + "%%", estimate.excess() / unit);
        return Double.isFinite(estimate.low() / unit)
                ? excess + " (" + percent(format, estimate.low() / unit) + " to "
                        + percent(format, estimate.high() / unit) + ")"
                : excess;
    }

    private static String percent(String format, double share) {
        return Double.isFinite(share) ? String.format(Locale.ROOT, format, 100 * share) : "";
    }

    private static String line(Object... cells) {
        return String.format(Locale.ROOT, "%-7s  %-6s  %7s  %11s  %8s  %-27s  %9s  %8s  %7s  %s", cells)
                .stripTrailing();
    }

    private static String wrapped(String paragraph) {
        return Terminal.printable(paragraph).replaceAll(UP_TO_A_LINE, "$1\n");
    }
}
