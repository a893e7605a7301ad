package dev.tickweave.forecast;

import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.time.Micros;
import dev.tickweave.forecast.inputs.InputFault;
import dev.tickweave.forecast.inputs.MarketSeries;
import dev.tickweave.forecast.training.ForecastModel;
import dev.tickweave.forecast.training.ModelTrainer;
import dev.tickweave.forecast.training.TooLittleHistoryException;
import dev.tickweave.history.market.LakeHistory;
import dev.tickweave.history.market.MarketHistory;
import dev.tickweave.lake.LakeReader;
import dev.tickweave.lake.LakeSettings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.LongStream;

/** Keeps every model's forecasts up to date with the clock. It remembers only what saves work. For one thread. */
public final class LiveForecasts {
    /** A forecast that is stored later than this after its hour is not marked live. */
    private static final long LIVE_WITHIN = 10 * Micros.MINUTE;
    /** The last candle of an hour takes a moment to reach the lake, which is no fault. */
    private static final long CANDLE_DELAY = 2 * Micros.MINUTE;
    /** How far back outcomes are filled in, and corrected after a refill. */
    private static final long OUTCOMES_SPAN = 7 * Micros.DAY;

    /** Returns once Kafka has the rows. */
    @FunctionalInterface
    public interface RowSender {
        void send(List<Forecast> rows);
    }

    /**
     * What one update did.
     *
     * @param rows how many were sent
     * @param problems a sentence for each instrument that has no forecast for this hour
     * @param notes what became of each retraining
     */
    public record Round(int rows, List<String> problems, List<String> notes) {}

    private final LakeSettings lake;
    private final Optional<Duration> retrainEvery;
    private final Map<Instrument, Long> finishedHours = new HashMap<>();

    public LiveForecasts(ForecastSettings settings) {
        this.lake = settings.lake();
        this.retrainEvery = settings.retrainEvery();
    }

    /** Forecasts the hour that has begun, fills in outcomes, and then retrains what is due. Safe to repeat. */
    public Round update(long nowMicros, RowSender sender) {
        long hour = Micros.floor(nowMicros, Micros.HOUR);
        int rows = 0;
        List<String> problems = new ArrayList<>();
        List<String> notes = new ArrayList<>();
        try (ModelStore models = ModelStore.open(lake);
                LakeReader reader = LakeReader.open(lake)) {
            List<ForecastModel> finished = new ArrayList<>();
            for (ForecastModel model : models.all()) {
                Instrument instrument = model.instrument();
                if (hour < model.untilMicros() || finishedHours.getOrDefault(instrument, 0L) == hour) {
                    continue;
                }
                ForecastRun run = run(model, reader, hour, nowMicros - hour <= LIVE_WITHIN);
                sender.send(run.rows());
                rows += run.rows().size();
                for (InputFault fault : run.skipped().keySet()) {
                    if (fault != InputFault.STALE || nowMicros - hour >= CANDLE_DELAY) {
                        problems.add(instrument.key() + " has no forecast for " + Micros.toIso(hour) + ", because "
                                + fault.reason());
                    }
                }
                if (run.skipped().isEmpty()) {
                    finishedHours.put(instrument, hour);
                    finished.add(model);
                }
            }
            for (ForecastModel model : finished) {
                if (retrainEvery.isPresent() && hour - model.reviewedMicros() >= Micros.of(retrainEvery.get())) {
                    notes.add(retrain(model, new LakeHistory(reader, model.instrument()), hour, models));
                }
            }
        }
        return new Round(rows, problems, notes);
    }

    private static ForecastRun run(ForecastModel model, LakeReader reader, long hour, boolean live) {
        long from = hour - OUTCOMES_SPAN;
        return ForecastRun.of(
                model,
                MarketSeries.read(new LakeHistory(reader, model.instrument()), hour, hour),
                LongStream.of(hour),
                live,
                Forecast.read(reader, model.instrument(), from, hour + 1));
    }

    private static String retrain(ForecastModel old, MarketHistory history, long hour, ModelStore models) {
        String why;
        try {
            ModelTrainer trainer = ModelTrainer.on(history, hour);
            ForecastModel newer = trainer.train(doing -> {});
            if (trainer.isNoWorse(newer, old)) {
                models.save(newer);
                return old.instrument().key() + " has a new model";
            }
            why = "A new one did worse on the latest hours";
        } catch (TooLittleHistoryException e) {
            why = String.valueOf(e.getMessage());
        }
        models.save(old.reviewedAt(hour));
        return old.instrument().key() + " keeps its model. " + why;
    }
}
