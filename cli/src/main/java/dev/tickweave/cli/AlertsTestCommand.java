package dev.tickweave.cli;

import dev.tickweave.cli.research.TrialReport;
import dev.tickweave.cli.terminal.Failure;
import dev.tickweave.history.trial.RuleTrial;
import dev.tickweave.history.trial.TrialResult;
import dev.tickweave.lake.LakeReader;
import dev.tickweave.rules.alerts.custom.AlertRule;
import dev.tickweave.rules.alerts.custom.RuleReader;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        name = "test",
        header = "Print the alerts that a file of rules would have raised",
        description = "Runs the rules over stored trades, or candles where there are no trades, and shows what the"
                + " price did next. It stores nothing.")
final class AlertsTestCommand extends Subcommand {
    @Parameters(paramLabel = "FILE", description = "A YAML file of alert rules")
    private Path file = Path.of("");

    @Mixin
    private RangeFlags range = new RangeFlags();

    @Mixin
    private DataFlag data = new DataFlag();

    @Override
    void run() {
        List<AlertRule> rules = RuleReader.read(file, settings());
        long fromMicros = range.fromMicros();
        try (LakeReader lake = data.openLake(settings())) {
            RuleTrial trial = new RuleTrial(
                    lake,
                    rules,
                    fromMicros,
                    range.toMicros(),
                    doing -> terminal().progress(() -> doing));
            TrialResult result = trial.run();
            terminal().clearProgress();
            TrialReport.print(result, terminal());
            if (result.rules().stream().noneMatch(rule -> rule.lack() == null)) {
                throw Failure.ofUsage("No rule could be tried. Run backfill, replay or up first"
                        + (range.isGiven() ? ", or change --from and --to" : ""));
            }
        }
    }
}
