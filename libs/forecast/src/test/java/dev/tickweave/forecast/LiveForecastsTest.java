package dev.tickweave.forecast;

import static dev.tickweave.forecast.SimulatedMarket.COIN;
import static dev.tickweave.forecast.SimulatedMarket.day;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tickweave.core.candle.ReportedCandle;
import dev.tickweave.core.candle.Width;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.table.Table;
import dev.tickweave.core.table.Tables;
import dev.tickweave.core.time.Micros;
import dev.tickweave.forecast.inputs.Horizon;
import dev.tickweave.forecast.inputs.InputFault;
import dev.tickweave.forecast.training.ForecastModel;
import dev.tickweave.forecast.training.ModelTrainer;
import dev.tickweave.history.market.PriceBar;
import dev.tickweave.lake.EditedTable;
import dev.tickweave.lake.LakeEditor;
import dev.tickweave.lake.LakeSettings;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class LiveForecastsTest {
    private static final SimulatedMarket MARKET = new SimulatedMarket(1, 76, 1);
    private static final ForecastModel MODEL =
            ModelTrainer.on(MARKET.history(), day(62)).train(doing -> {});

    private final List<Forecast> sent = new ArrayList<>();
    private LakeSettings lake;

    @BeforeEach
    void storeCandlesAndModel(@TempDir Path folder) {
        lake = LakeSettings.from(new Settings(Map.of()), folder);
        store(Tables.CANDLES, MARKET.bars.stream().map(LiveForecastsTest::candleRow));
        try (ModelStore models = ModelStore.open(lake)) {
            models.save(MODEL);
        }
    }

    @Test
    void hourIsForecastOnceAndGetsItsOutcomeAfterARestart() {
        LiveForecasts forecasts = started(null);
        forecasts.update(day(70) + Micros.MINUTE, sent::addAll);
        forecasts.update(day(70) + 2 * Micros.MINUTE, sent::addAll);
        assertThat(sent).hasSize(4).allMatch(row -> row.live() && row.realizedReturn() == null);
        store(Tables.FORECASTS, sent.stream().map(Forecast::toRow));
        sent.clear();

        assertThat(started(null)
                        .update(day(70) + 30 * Micros.MINUTE, sent::addAll)
                        .rows())
                .isZero();
        started(null).update(day(70) + 90 * Micros.MINUTE, sent::addAll);

        assertThat(sent)
                .filteredOn(row -> row.madeMicros() == day(70))
                .hasSize(2)
                .allMatch(row -> row.live() && row.horizon() == Horizon.HOUR && row.realizedReturn() != null);
        assertThat(sent)
                .filteredOn(row -> row.madeMicros() > day(70))
                .hasSize(4)
                .noneMatch(Forecast::live);
    }

    @Test
    void staleLakeGivesAReasonOnceTheLastCandleIsOverdue() {
        LiveForecasts forecasts = started(null);

        assertThat(forecasts.update(day(77) + Micros.SECOND, sent::addAll).problems())
                .isEmpty();
        assertThat(forecasts.update(day(77) + 3 * Micros.MINUTE, sent::addAll).problems())
                .singleElement()
                .asString()
                .contains("COINUSDT has no forecast", InputFault.STALE.reason());
        assertThat(sent).isEmpty();
    }

    @Test
    void retrainingHappensWhenDueAndThenRests() {
        LiveForecasts forecasts = started(Duration.ofDays(10));

        assertThat(forecasts.update(day(71), sent::addAll).notes()).isEmpty();
        assertThat(forecasts.update(day(75), sent::addAll).notes()).hasSize(1);
        assertThat(forecasts.update(day(76), sent::addAll).notes()).isEmpty();
        try (ModelStore models = ModelStore.open(lake)) {
            assertThat(models.of(COIN).orElseThrow().reviewedMicros()).isEqualTo(day(75));
        }
    }

    private LiveForecasts started(Duration retrainEvery) {
        return new LiveForecasts(new ForecastSettings(lake, Optional.ofNullable(retrainEvery)));
    }

    private static Object[] candleRow(PriceBar bar) {
        return new ReportedCandle(
                        COIN,
                        Width.M5,
                        bar.startMicros(),
                        BigDecimal.valueOf(bar.open()),
                        BigDecimal.valueOf(bar.high()),
                        BigDecimal.valueOf(bar.low()),
                        BigDecimal.valueOf(bar.close()),
                        BigDecimal.valueOf(bar.volume()),
                        null,
                        null,
                        null,
                        null)
                .toCandleRow(0, null, null);
    }

    private void store(Table table, Stream<Object[]> rows) {
        int time = table.indexOf(table.timeColumn());
        try (LakeEditor editor = new LakeEditor(lake, Clock.systemUTC())) {
            EditedTable edited = editor.open(table);
            rows.collect(Collectors.groupingBy(row -> Micros.floor((Long) row[time], Micros.DAY)))
                    .forEach((day, ofDay) -> edited.replace(day, ofDay::forEach));
            edited.commit();
        }
    }
}
