package dev.tickweave.cli.forecast;

import dev.tickweave.cli.terminal.Terminal;
import dev.tickweave.core.candle.CandleStatus;
import dev.tickweave.core.candle.ReportedCandle;
import dev.tickweave.core.candle.Width;
import dev.tickweave.core.kafka.BrokerException;
import dev.tickweave.core.kafka.KafkaSettings;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.signal.Signal;
import dev.tickweave.core.signal.SignalJson;
import dev.tickweave.core.store.StoreException;
import dev.tickweave.core.threads.RunLoop;
import dev.tickweave.core.time.Micros;
import dev.tickweave.forecast.Forecast;
import dev.tickweave.forecast.ForecastRun;
import dev.tickweave.forecast.ModelStore;
import dev.tickweave.forecast.inputs.Hours;
import dev.tickweave.forecast.inputs.MarketSeries;
import dev.tickweave.forecast.training.ForecastModel;
import dev.tickweave.forecast.training.ModelTrainer;
import dev.tickweave.history.market.LakeHistory;
import dev.tickweave.history.market.MarketHistory;
import dev.tickweave.lake.LakeReader;
import dev.tickweave.lake.LakeSettings;
import dev.tickweave.simulator.demo.DemoMarket;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;

/** Gives the demo two months of candles, a model, and a few days of its forecasts. The forecaster does the rest. */
public record DemoForecast(DemoMarket market, KafkaSettings kafka, LakeSettings lake, Terminal terminal) {
    private static final int SCORED_DAYS = 4;
    private static final Duration LOOK_EVERY = Duration.ofSeconds(2);

    /** Works on a thread that ends with the demo. A later demo starts over, if no model was stored. */
    public void start() {
        Thread thread = new Thread(
                () -> {
                    try (ModelStore models = ModelStore.open(lake)) {
                        if (models.isEmpty()) {
                            makeModel(models);
                        }
                    } catch (BrokerException | KafkaException | StoreException | InterruptedException e) {
                        terminal.say("The demo has no forecast: " + e.getMessage());
                    }
                },
                "demo-forecast");
        thread.setDaemon(true);
        thread.start();
    }

    private void makeModel(ModelStore models) throws InterruptedException {
        List<ReportedCandle> candles = market.earlierCandles(ModelTrainer.FEWEST_DAYS + SCORED_DAYS + 1);
        Instrument instrument = candles.get(0).instrument();
        long endMicros = candles.get(candles.size() - 1).endMicros();
        send(instrument, candles);
        try (LakeReader reader = LakeReader.open(lake)) {
            RunLoop waiting = new RunLoop();
            waiting.run(() -> {
                new LakeHistory(reader, instrument).bars(endMicros - Width.M5.micros(), endMicros, bar -> {
                    if (bar.status().equals(CandleStatus.REPORTED.label())) {
                        waiting.stop();
                    }
                });
                return LOOK_EVERY;
            });
            MarketHistory history = new LakeHistory(reader, instrument);
            ForecastModel model = ModelTrainer.on(history, endMicros - SCORED_DAYS * Micros.DAY)
                    .train(doing -> {});
            long hour = Micros.floor(Micros.now(Clock.systemUTC()), Micros.HOUR);
            MarketSeries series = MarketSeries.read(history, model.untilMicros(), hour);
            Forecast.send(
                    ForecastRun.of(
                                    model,
                                    series,
                                    Hours.between(model.untilMicros(), hour),
                                    /* live= */ false,
                                    List.of())
                            .rows(),
                    kafka);
            models.save(model);
        }
        terminal.say("Trained a model of " + instrument.symbol() + ". Its forecasts are at /api/forecasts");
    }

    private void send(Instrument instrument, List<ReportedCandle> candles) {
        try (KafkaProducer<byte[], byte[]> producer = kafka.newProducer()) {
            for (int from = 0; from < candles.size(); from += Signal.Reported.MOST_CANDLES) {
                Signal batch = new Signal.Reported(
                        instrument,
                        candles.subList(from, Math.min(candles.size(), from + Signal.Reported.MOST_CANDLES)));
                // One partition keeps them in order, so the last to be stored tells that all are.
                BrokerException.await(
                        "sending the demo's candles",
                        producer.send(new ProducerRecord<>(Topics.SIGNALS, 0, null, SignalJson.toBytes(batch))));
            }
        }
    }
}
