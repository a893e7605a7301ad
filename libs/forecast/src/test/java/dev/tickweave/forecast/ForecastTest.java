package dev.tickweave.forecast;

import static dev.tickweave.forecast.SimulatedMarket.COIN;
import static dev.tickweave.forecast.SimulatedMarket.STEP;
import static dev.tickweave.forecast.SimulatedMarket.day;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.time.Micros;
import dev.tickweave.forecast.inputs.Horizon;
import dev.tickweave.forecast.inputs.Hours;
import dev.tickweave.forecast.inputs.InputFault;
import dev.tickweave.forecast.inputs.InputGroup;
import dev.tickweave.forecast.inputs.MarketSeries;
import dev.tickweave.forecast.training.ForecastModel;
import dev.tickweave.forecast.training.ModelTrainer;
import dev.tickweave.forecast.training.TooLittleHistoryException;
import dev.tickweave.forecast.training.Validation;
import dev.tickweave.history.market.Gauge;
import dev.tickweave.history.market.GaugeReading;
import dev.tickweave.history.market.MacroRelease;
import dev.tickweave.history.market.MarketHistory;
import dev.tickweave.history.market.MemoryHistory;
import dev.tickweave.history.market.NewsItem;
import dev.tickweave.history.market.PriceBar;
import dev.tickweave.lake.LakeSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ForecastTest {
    private static final long UNTIL = day(62);
    private static final SimulatedMarket MARKET = new SimulatedMarket(1, 100, 1);
    private static final ForecastModel MODEL = train(MARKET.history(), UNTIL);

    @Test
    void sameKnownDataGivesTheSameModelWhateverIsStoredLater() {
        MemoryHistory less = MARKET.history(bar -> bar.endMicros() <= UNTIL)
                .add(new MacroRelease("CPI", LocalDate.of(2025, 1, 1), 3, UNTIL + 1, false));

        assertThat(ModelJson.write(train(less, UNTIL))).isEqualTo(ModelJson.write(MODEL));
    }

    @Test
    void nothingAfterItsHourChangesAForecast() {
        long hour = day(70);
        MemoryHistory other = MARKET.history(bar -> bar.endMicros() <= hour)
                .add(new PriceBar(hour, hour + STEP, 1, 900, 1, 900, 1e9, "reported"))
                .add(new NewsItem(hour + 1, -1, "Crash", "Wire", List.of("COIN"), null))
                .add(new MacroRelease("CPI", LocalDate.of(2025, 1, 1), 3, hour + 1, false))
                .add(Gauge.OPEN_INTEREST, new GaugeReading(hour + 1, 5));

        assertThat(run(other, hour, hour + 1).rows())
                .hasSize(4)
                .usingRecursiveFieldByFieldElementComparatorIgnoringFields("realizedVolatility", "realizedReturn")
                .isEqualTo(run(MARKET.history(), UNTIL, day(80)).rows().stream()
                        .filter(row -> row.madeMicros() == hour)
                        .toList());
    }

    @Test
    void networkBeatsTheBaselinesWhereVolatilityFollowsTheClock() {
        MemoryHistory history = MARKET.history();
        Scorecard hourly = Scorecard.of(
                        run(history, UNTIL, day(100)).rows(), MarketSeries.read(history, UNTIL, day(100)))
                .get(0);

        assertThat(hourly.hours()).isEqualTo(38 * 24);
        assertThat(hourly.overHar().isReal()).isTrue();
        assertThat(hourly.harLoss()).isLessThan(hourly.ewmaLoss());
        assertThat(hourly.coverage()).isBetween(0.87, 0.93);
    }

    @Test
    void plantedEffectOfHeadlinesIsFoundAndNoneInNoise() {
        ForecastModel planted = train(new SimulatedMarket(1, 62, 2).history(), UNTIL);

        assertThat(headlinesOf(planted, 0).isUsed()).isTrue();
        assertThat(headlinesOf(MODEL, 0).isUsed()).isFalse();
        assertThat(headlinesOf(MODEL, 1).isUsed()).isFalse();
    }

    @Test
    void outcomeIsTheRootOfSquaredReturnsAndComesOnlyOnceItsHorizonHasPassed() {
        long hour = day(70);
        List<PriceBar> bars = MARKET.bars.subList(70 * 288 - 1, 70 * 288 + 12);
        double squares = IntStream.range(1, 13)
                .mapToDouble(i ->
                        Math.pow(Math.log(bars.get(i).close() / bars.get(i - 1).close()), 2))
                .sum();

        List<Forecast> rows = run(MARKET.history(bar -> bar.endMicros() <= hour + 2 * Micros.HOUR), hour, hour + 1)
                .rows();

        assertThat(rows.get(0).realizedVolatility()).isCloseTo(Math.sqrt(squares), within(1e-12));
        assertThat(rows.get(0).realizedReturn())
                .isCloseTo(Math.log(bars.get(12).close() / bars.get(0).close()), within(1e-12));
        assertThat(rows)
                .filteredOn(row -> row.horizon() == Horizon.DAY)
                .hasSize(2)
                .allMatch(row -> row.realizedReturn() == null);
    }

    @Test
    void holedOrStaleInputGivesAReasonAndNoForecast() {
        long hour = day(70);
        MemoryHistory holed = MARKET.history(
                bar -> bar.startMicros() != hour + 3 * STEP && bar.endMicros() <= hour + 2 * Micros.HOUR);

        ForecastRun run = run(holed, hour, hour + 4 * Micros.HOUR);

        assertThat(run.rows()).extracting(Forecast::madeMicros).containsOnly(hour, hour + 2 * Micros.HOUR);
        assertThat(run.skipped())
                .isEqualTo(Map.of(
                        InputFault.HOLE_IN_THE_HOUR, List.of(hour + Micros.HOUR),
                        InputFault.STALE, List.of(hour + 3 * Micros.HOUR)));
    }

    @Test
    void liveForecastGainsItsOutcomeButIsNeverReplaced() {
        long hour = day(70);
        List<Forecast> live = ForecastRun.of(
                        MODEL, MarketSeries.read(MARKET.history(), hour, hour), LongStream.of(hour), true, List.of())
                .rows();
        MarketSeries corrected = MarketSeries.read(new SimulatedMarket(2, 72, 1).history(), hour, day(72));

        List<Forecast> later = ForecastRun.of(MODEL, corrected, LongStream.of(hour), false, live)
                .rows();

        assertThat(later)
                .allMatch(row -> row.live() && row.realizedReturn() != null)
                .extracting(Forecast::volatility)
                .isEqualTo(live.stream().map(Forecast::volatility).toList());
        assertThat(ForecastRun.of(MODEL, corrected, LongStream.of(hour), false, later)
                        .rows())
                .isEmpty();
    }

    @Test
    void trainingSpanIsNeverForecast() {
        assertThatThrownBy(() -> run(MARKET.history(), UNTIL - Micros.HOUR, UNTIL))
                .hasMessageContaining("has learnt");
    }

    @Test
    void tooLittleHistorySaysHowMuchIsNeeded() {
        assertThatThrownBy(() -> ModelTrainer.on(MARKET.history(), day(30)))
                .isInstanceOf(TooLittleHistoryException.class)
                .hasMessageContainingAll("60 days", "22 usable days");
        assertThatThrownBy(() -> ModelTrainer.on(new MemoryHistory(COIN), UNTIL))
                .hasMessageContaining("0 usable days");
    }

    @Test
    @Tag("slow")
    void newModelThatLearntFromBadDataLosesToTheOld() {
        MemoryHistory spoilt = MARKET.history();
        // The same market, with the old weeks stored half a day out of step.
        MARKET.bars
                .subList(144, 76 * 288)
                .forEach(bar -> spoilt.add(new PriceBar(
                        bar.startMicros() - 144 * STEP,
                        bar.endMicros() - 144 * STEP,
                        bar.open(),
                        bar.high(),
                        bar.low(),
                        bar.close(),
                        bar.volume(),
                        bar.status())));

        assertThat(ModelTrainer.on(spoilt, day(100)).isNoWorse(MODEL, MODEL)).isFalse();
        assertThat(ModelTrainer.on(MARKET.history(), day(100)).isNoWorse(MODEL, train(spoilt, UNTIL)))
                .isTrue();
    }

    @Test
    void storedModelReadsBackToTheBitAndALaterFormatIsRefused(@TempDir Path lake) throws IOException {
        try (ModelStore models = ModelStore.open(LakeSettings.from(new Settings(Map.of()), lake))) {
            assertThat(models.isEmpty()).isTrue();
            models.save(MODEL);
            Path newest = Path.of(models.save(MODEL.reviewedAt(day(90))));

            assertThat(ModelJson.write(models.of(COIN).orElseThrow()))
                    .isEqualTo(ModelJson.write(MODEL.reviewedAt(day(90))));

            Files.writeString(newest, Files.readString(newest).replace("\"version\":1", "\"version\":2"));
            assertThatThrownBy(models::all).hasMessageContainingAll("000002.json", "format version 2");
        }
    }

    private static Validation.Contribution headlinesOf(ForecastModel model, int fit) {
        return model.fits().get(fit).validation().contributions().stream()
                .filter(each -> each.group() == InputGroup.HEADLINES)
                .findFirst()
                .orElseThrow();
    }

    private static ForecastModel train(MarketHistory history, long untilMicros) {
        return ModelTrainer.on(history, untilMicros).train(doing -> {});
    }

    private static ForecastRun run(MarketHistory history, long from, long to) {
        return ForecastRun.of(
                MODEL, MarketSeries.read(history, from, day(100)), Hours.between(from, to), false, List.of());
    }
}
