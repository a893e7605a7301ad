package dev.tickweave.forecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.time.Micros;
import dev.tickweave.forecast.inputs.Hours;
import dev.tickweave.forecast.inputs.MarketSeries;
import dev.tickweave.forecast.training.ForecastModel;
import dev.tickweave.forecast.training.ModelTrainer;
import dev.tickweave.history.market.MemoryHistory;
import dev.tickweave.history.market.PriceBar;
import dev.tickweave.testkit.Samples;
import java.time.LocalDate;
import java.time.Period;
import java.time.YearMonth;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The figures of docs/forecast.md. The headlines are left out, since the model finds no use for them. */
@Tag("slow")
class RealHistoryTest {
    private static final long UNTIL = Micros.startOf(LocalDate.of(2024, 3, 1));
    private static final long END = Micros.startOf(LocalDate.of(2024, 9, 1));

    @Test
    void networkBeatsHarOnTheSixMonthsAfterItsTraining() {
        MemoryHistory history = new MemoryHistory(new Instrument("binance", "BTCUSDT"));
        LocalDate.of(2022, 9, 1)
                .datesUntil(Micros.toDate(END), Period.ofMonths(1))
                .flatMap(month -> Samples.lines("history/BTCUSDT-5m-" + YearMonth.from(month) + ".csv.gz").stream())
                .map(RealHistoryTest::bar)
                .forEach(history::add);

        ForecastModel model = ModelTrainer.on(history, UNTIL).train(doing -> {});
        MarketSeries series = MarketSeries.read(history, UNTIL, END);
        List<Scorecard> cards = Scorecard.of(
                ForecastRun.of(model, series, Hours.between(UNTIL, END), false, List.of())
                        .rows(),
                series);

        assertThat(cards).allSatisfy(card -> assertThat(card.coverage()).isBetween(0.87, 0.93));
        // HAR's losses as a separate implementation, in NumPy, gave them.
        assertThat(cards.get(0).harLoss()).isCloseTo(0.4325, within(0.003));
        assertThat(cards.get(1).harLoss()).isCloseTo(0.2345, within(0.001));
        assertThat(cards.get(0).loss() / cards.get(0).harLoss()).isLessThan(0.865);
        assertThat(cards.get(1).loss() / cards.get(1).harLoss()).isLessThan(0.94);
    }

    private static PriceBar bar(String line) {
        double[] cells = Arrays.stream(line.split(",", -1))
                .mapToDouble(Double::parseDouble)
                .toArray();
        long start = Math.round(cells[0]) * Micros.MILLI;
        return new PriceBar(
                start, start + 5 * Micros.MINUTE, cells[1], cells[2], cells[3], cells[4], cells[5], "reported");
    }
}
