package dev.tickweave.history.study;

import dev.tickweave.core.time.Micros;
import dev.tickweave.history.study.Estimate.Verdict;
import dev.tickweave.history.study.StudyResult.Horizon;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** A study in plain words. */
public final class StudyText {
    private static final double NOTABLE = 0.05;
    private static final String ALIKE = "as large";

    private StudyText() {}

    /** What was studied, in one sentence. */
    public static String heading(StudyResult study) {
        return String.format(
                Locale.ROOT,
                "%s on %s around %,d %s, from %s to %s, in %s candles",
                study.instrument().symbol(),
                study.instrument().venue(),
                study.measured(),
                study.measured() == 1 ? singular(study.subject()) : study.subject(),
                Micros.toDate(study.fromMicros()),
                Micros.toDate(study.toMicros() - 1),
                label(study.width()));
    }

    /** A paragraph for each horizon, and then what to be careful of. */
    public static List<String> findings(StudyResult study) {
        List<String> paragraphs = new ArrayList<>();
        study.horizons().forEach(horizon -> paragraphs.add(horizon.label() + ": " + finding(horizon)));
        int unmeasured = study.found() - study.measured();
        if (unmeasured > 0) {
            paragraphs.add(String.format(
                    Locale.ROOT, "Left out for lack of prices: %,d of the %,d found.", unmeasured, study.found()));
        }
        paragraphs.addAll(study.cautions());
        paragraphs.add("Usual means the same hour and weekday. One 95% interval in twenty leaves out zero by chance"
                + " alone, and what follows an event need not be caused by it.");
        return paragraphs;
    }

    static String label(Duration length) {
        long minutes = length.toMinutes();
        if (minutes % 1_440 == 0) {
            return length.toDays() + "d";
        }
        return minutes % 60 == 0 ? length.toHours() + "h" : minutes + "m";
    }

    private static String singular(String subject) {
        return subject.replaceFirst("\\b(?:(headline|release)s|(stor)ies)\\b", "$1$2")
                .replaceFirst("\\bstor\\b", "story");
    }

    private static String finding(Horizon horizon) {
        Estimate after = horizon.after().sizes();
        if (after.count() == 0) {
            return "No event has prices for that long after it.";
        }
        if (after.verdict() == Verdict.TOO_FEW) {
            return "Moves after were " + size(after) + ", but the events are too few or too close together to tell"
                    + " that from chance.";
        }
        if (after.verdict() == Verdict.COULD_BE_CHANCE
                && horizon.before().sizes().verdict() == Verdict.COULD_BE_CHANCE) {
            return "Moves were " + size(after) + " after, and "
                    + size(horizon.before().sizes()) + " before. Either difference could be chance. "
                    + againstAnyHour(horizon) + direction(horizon);
        }
        return "Moves after were " + size(after) + chance(after) + " " + comparedWithBefore(horizon)
                + againstAnyHour(horizon) + direction(horizon);
    }

    private static String comparedWithBefore(Horizon horizon) {
        Estimate before = horizon.before().sizes();
        if (before.count() == 0) {
            return "";
        }
        boolean largerAfter = horizon.after().sizes().verdict() == Verdict.HIGHER;
        if (!largerAfter || before.verdict() != Verdict.HIGHER) {
            return "Moves before were " + size(before) + chance(before) + " ";
        }
        return "But moves before were already " + size(before)
                + switch (horizon.growth().verdict()) {
                    case HIGHER -> ", though they grew by more than chance explains. ";
                    case LOWER -> ", and then shrank: these events tend to follow moves. ";
                    case COULD_BE_CHANCE, TOO_FEW -> ", and the change from before to after could be chance. ";
                };
    }

    /** The comparison that a reader would make unaided, where it tells another story. */
    private static String againstAnyHour(Horizon horizon) {
        Estimate after = horizon.after().sizes();
        Estimate before = horizon.before().sizes();
        if (before.count() == 0 || !(Math.abs(after.baseline() / after.overall() - 1) >= NOTABLE)) {
            return "";
        }
        return "Against all hours alike, moves were " + ratio(after.mean(), after.overall()) + " after and "
                + ratio(before.mean(), before.overall()) + " before, but these events come in the "
                + (after.baseline() > after.overall() ? "busier" : "quieter") + " hours. ";
    }

    private static String direction(Horizon horizon) {
        Estimate after = horizon.after().returns();
        Estimate before = horizon.before().returns();
        return "The mean return after was " + offset(after) + chance(after)
                + (before.isBeyondChance() ? " Before, it was " + offset(before) + chance(before) : "");
    }

    private static String offset(Estimate returns) {
        return String.format(
                Locale.ROOT,
                "%.3f%% %s usual",
                100 * Math.abs(returns.excess()),
                returns.excess() < 0 ? "below" : "above");
    }

    private static String size(Estimate sizes) {
        String ratio = ratio(sizes.mean(), sizes.baseline());
        return ratio + (ratio.equals(ALIKE) ? " as usual" : " than usual");
    }

    private static String ratio(double size, double usual) {
        long percent = Math.round(100 * (size / usual - 1));
        return percent == 0 ? ALIKE : Math.abs(percent) + (percent > 0 ? "% larger" : "% smaller");
    }

    private static String chance(Estimate estimate) {
        return estimate.isBeyondChance() ? ", which is unlikely to be chance." : ", which could be chance.";
    }
}
