package dev.tickweave.forecast.training;

import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.time.Micros;
import dev.tickweave.forecast.inputs.Horizon;
import dev.tickweave.forecast.inputs.Hours;
import dev.tickweave.forecast.inputs.InputGroup;
import dev.tickweave.forecast.inputs.MarketSeries;
import dev.tickweave.forecast.network.Ensemble;
import dev.tickweave.forecast.scoring.LossGain;
import dev.tickweave.forecast.scoring.Qlike;
import dev.tickweave.history.market.MarketHistory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Fits a model on what was known at one time. The same known data gives the same model, bit for bit. */
public final class ModelTrainer {
    public static final int FEWEST_DAYS = 60;

    /** What {@link #FEWEST_DAYS} leave after the first week, the last day, and a few holes. */
    private static final int FEWEST_HOURS = 50 * 24;
    /** Bounds time and memory. Older years tell little of today's market. */
    private static final long LONGEST_SPAN = 4 * 365 * Micros.DAY;

    private static final int VALIDATION_PERCENT = 20;
    private static final int NETWORKS = 5;
    private static final Set<InputGroup> ALWAYS_USED = Arrays.stream(InputGroup.values())
            .filter(group -> !group.isOptional())
            .collect(Collectors.toUnmodifiableSet());

    private final Instrument instrument;
    private final MarketSeries series;
    private final List<Examples> examples;

    private ModelTrainer(Instrument instrument, MarketSeries series) {
        this.instrument = instrument;
        this.series = series;
        List<Moment> moments = series.isEmpty()
                ? List.of()
                : Hours.between(series.startMicros(), series.endMicros())
                        .parallel()
                        .filter(hour -> series.faultAt(hour).isEmpty())
                        .mapToObj(hour -> new Moment(series.before(hour)))
                        .toList();
        this.examples = Arrays.stream(Horizon.values())
                .map(horizon -> Examples.of(series, moments, horizon))
                .toList();
    }

    /** Reads what was known at {@code untilMicros}, or throws a {@link TooLittleHistoryException}. */
    public static ModelTrainer on(MarketHistory history, long untilMicros) {
        long[] lastMicros = {0};
        history.bars(Long.MIN_VALUE, untilMicros, bar -> {
            if (bar.endMicros() <= untilMicros) {
                lastMicros[0] = Math.max(lastMicros[0], bar.endMicros());
            }
        });
        ModelTrainer trainer = new ModelTrainer(
                history.instrument(), MarketSeries.read(history, lastMicros[0] - LONGEST_SPAN, untilMicros));
        int usable = trainer.examples.stream().mapToInt(Examples::size).min().orElseThrow();
        if (usable < FEWEST_HOURS) {
            throw new TooLittleHistoryException(history.instrument(), usable);
        }
        return trainer;
    }

    /** Tells {@code progress} what it is doing. */
    public ForecastModel train(Consumer<String> progress) {
        List<ForecastModel.Fit> fits = new ArrayList<>();
        for (Examples all : examples) {
            progress.accept("Validating the " + all.horizon().label() + " forecast");
            Validation validation = validate(all);
            progress.accept("Training the " + all.horizon().label() + " forecast");
            fits.add(new ForecastModel.Fit(
                    all.horizon(), network(all, usedBy(validation.contributions()), NETWORKS), har(all), validation));
        }
        return new ForecastModel(instrument, series.startMicros(), series.endMicros(), series.endMicros(), fits);
    }

    /**
     * Whether newer data makes a model at least as good as the old one. The hours since the old one's end are halved: a
     * twin of the new model learns the first half too, and both are scored on the second, which neither has seen.
     */
    public boolean isNoWorse(ForecastModel newer, ForecastModel old) {
        long middle = (old.untilMicros() + series.endMicros()) / 2;
        double ratios = 0;
        for (int i = 0; i < examples.size(); i++) {
            Examples known = examples.get(i).knownAt(middle);
            Examples unseen = examples.get(i).from(middle);
            if (known.size() < FEWEST_HOURS / 2 || unseen.size() == 0) {
                return false;
            }
            Predictor twin =
                    network(known, usedBy(newer.fits().get(i).validation().contributions()), NETWORKS);
            ratios += Qlike.mean(unseen.losses(twin))
                    / Qlike.mean(unseen.losses(old.fits().get(i).network()));
        }
        return ratios <= examples.size();
    }

    private static Validation validate(Examples all) {
        long fromMicros =
                all.list().get(all.size() * (100 - VALIDATION_PERCENT) / 100).moment().timeMicros;
        Examples known = all.knownAt(fromMicros);
        Examples unseen = all.from(fromMicros);
        double[] usualLosses = unseen.losses(network(known, ALWAYS_USED, 1));
        List<Validation.Contribution> contributions = groupsWithData(known).parallelStream()
                .filter(group -> group != InputGroup.VOLATILITY)
                .map(group -> contribution(group, known, unseen, usualLosses))
                .toList();
        Predictor twin = network(known, usedBy(contributions), NETWORKS);
        return new Validation(
                fromMicros,
                unseen.size(),
                Qlike.mean(unseen.losses(twin)),
                Qlike.mean(unseen.losses(har(known))),
                Qlike.mean(unseen.each(example -> twin.bandHolds(example) ? 1 : 0)),
                contributions);
    }

    /** Both networks have the same seed, so that they differ by the group and not by luck. */
    private static Validation.Contribution contribution(
            InputGroup group, Examples known, Examples unseen, double[] usualLosses) {
        Set<InputGroup> changed = EnumSet.copyOf(ALWAYS_USED);
        if (!changed.remove(group)) {
            changed.add(group);
        }
        double[] losses = unseen.losses(network(known, changed, 1));
        return new Validation.Contribution(
                group,
                group.isOptional()
                        ? LossGain.of(losses, usualLosses, known.horizon())
                        : LossGain.of(usualLosses, losses, known.horizon()));
    }

    private static List<InputGroup> groupsWithData(Examples examples) {
        List<InputGroup> columns = examples.list().get(0).moment().source.groups();
        List<double[]> inputs = examples.list().stream()
                .map(example -> example.moment().networkInputs)
                .toList();
        return IntStream.range(0, columns.size())
                .filter(column -> Ensemble.Scale.of(inputs, column).isUsed())
                .mapToObj(columns::get)
                .distinct()
                .toList();
    }

    private static Set<InputGroup> usedBy(List<Validation.Contribution> contributions) {
        Set<InputGroup> groups = EnumSet.copyOf(ALWAYS_USED);
        contributions.stream().filter(Validation.Contribution::isUsed).forEach(each -> groups.add(each.group()));
        return groups;
    }

    private static Predictor network(Examples examples, Set<InputGroup> groups, int networks) {
        return Predictor.calibrate(VarianceCurve.Neural.fit(examples, groups, networks), examples);
    }

    private static Predictor har(Examples examples) {
        return Predictor.calibrate(VarianceCurve.Har.fit(examples), examples);
    }
}
