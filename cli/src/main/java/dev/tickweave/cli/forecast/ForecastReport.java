package dev.tickweave.cli.forecast;

import dev.tickweave.cli.terminal.Columns;
import dev.tickweave.cli.terminal.Terminal;
import dev.tickweave.core.time.Micros;
import dev.tickweave.forecast.Scorecard;
import dev.tickweave.forecast.inputs.Horizon;
import dev.tickweave.forecast.inputs.InputGroup;
import dev.tickweave.forecast.scoring.LossGain;
import dev.tickweave.forecast.training.ForecastModel;
import dev.tickweave.forecast.training.Validation;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Scores as tables and sentences. */
public record ForecastReport(Terminal terminal) {
    /** The record of stored forecasts. */
    public void print(List<Scorecard> cards) {
        if (cards.isEmpty()) {
            terminal.print("None has an outcome to score yet.");
            return;
        }
        Columns table = new Columns()
                .add("made", "horizon", "hours", "loss", "HAR", "EWMA", "loss/HAR", "EWMA/HAR", "in 90% band");
        for (Scorecard card : cards) {
            table.add(
                    card.live() ? "live" : "afterwards",
                    card.horizon().label(),
                    Integer.toString(card.hours()),
                    loss(card.loss()),
                    loss(card.harLoss()),
                    loss(card.ewmaLoss()),
                    ratio(card.loss() / card.harLoss()),
                    ratio(card.ewmaLoss() / card.harLoss()),
                    percent(card.coverage()));
        }
        terminal.print("");
        table.printTo(terminal);
        terminal.print("");
        terminal.print("The loss is QLIKE of realized variance; lower is better.");
        cards.forEach(card -> terminal.print(verdict(card)));
    }

    /** A model's span and validation. */
    public void print(ForecastModel model) {
        terminal.print("The model learnt from " + Micros.toIso(model.fromMicros()) + " to "
                + Micros.toIso(model.untilMicros()) + ". A twin was kept from the last hours, and scored on them:");
        terminal.print("");
        Columns scores = new Columns().add("horizon", "from", "hours", "loss", "HAR", "loss/HAR", "in 90% band");
        for (ForecastModel.Fit fit : model.fits()) {
            Validation validation = fit.validation();
            scores.add(
                    fit.horizon().label(),
                    Micros.toDate(validation.fromMicros()).toString(),
                    Integer.toString(validation.hours()),
                    loss(validation.loss()),
                    loss(validation.harLoss()),
                    ratio(validation.loss() / validation.harLoss()),
                    percent(validation.coverage()));
        }
        scores.printTo(terminal);
        terminal.print("");
        terminal.print("What each group of inputs took off the loss there, with its 95% interval:");
        terminal.print("");
        printContributions(model);
    }

    private void printContributions(ForecastModel model) {
        Columns table = new Columns().add("inputs", Horizon.HOUR.label(), Horizon.DAY.label(), "");
        for (InputGroup group : EnumSet.complementOf(EnumSet.of(InputGroup.VOLATILITY))) {
            List<String> cells = new ArrayList<>(List.of(group.label()));
            List<String> usedAt = new ArrayList<>();
            boolean recorded = false;
            for (ForecastModel.Fit fit : model.fits()) {
                Optional<Validation.Contribution> found = fit.validation().contributions().stream()
                        .filter(each -> each.group() == group)
                        .findFirst();
                cells.add(found.map(each -> interval(each.gain())).orElse("-"));
                recorded |= found.isPresent();
                found.filter(Validation.Contribution::isUsed)
                        .ifPresent(used -> usedAt.add(fit.horizon().label()));
            }
            if (!recorded) {
                cells.add("none recorded");
            } else if (usedAt.isEmpty()) {
                cells.add("adds nothing beyond chance, so it is left out");
            } else {
                cells.add("used at " + String.join(" and ", usedAt));
            }
            table.add(cells.toArray(String[]::new));
        }
        table.printTo(terminal);
    }

    private static String verdict(Scorecard card) {
        LossGain gain = card.overHar();
        String meaning;
        if (Double.isInfinite(gain.margin())) {
            meaning = "There are too few hours to tell whether that is real.";
        } else if (gain.isReal() || gain.isRealLoss()) {
            meaning = "By the Diebold-Mariano test that is real: its 95% margin is " + percent(gain.margin()) + ".";
        } else {
            meaning = "By the Diebold-Mariano test that could be chance: its 95% margin is " + percent(gain.margin())
                    + ".";
        }
        return "At " + card.horizon().label() + (card.live() ? ", live, " : " ") + "the loss is "
                + percent(Math.abs(gain.share())) + (gain.share() < 0 ? " above" : " below") + " HAR's. " + meaning;
    }

    private static String interval(LossGain gain) {
        return percent(gain.share())
                + (Double.isInfinite(gain.margin()) ? " (too few hours)" : " +/- " + percent(gain.margin()));
    }

    private static String loss(double loss) {
        return String.format(Locale.ROOT, "%.4f", loss);
    }

    private static String ratio(double ratio) {
        return String.format(Locale.ROOT, "%.3f", ratio);
    }

    private static String percent(double share) {
        return String.format(Locale.ROOT, "%.1f%%", 100 * share);
    }
}
