package dev.tickweave.forecast.scoring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tickweave.forecast.inputs.Horizon;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LossGainTest {
    private static final int HOURS = 2_000;

    /** Each day's loss shares 23 hours with the last, as those of overlapping forecasts do. */
    private static double[] overlappingLosses(Random random) {
        double[] hourly = random.doubles(HOURS + 24).toArray();
        return IntStream.range(0, HOURS)
                .mapToDouble(hour -> Arrays.stream(hourly, hour, hour + 24).sum())
                .toArray();
    }

    @Test
    void equallyGoodForecastsAreSeldomToldApartThoughTheyOverlap() {
        Random random = new Random(3);
        long toldApart = IntStream.range(0, 200)
                .mapToObj(trial -> LossGain.of(overlappingLosses(random), overlappingLosses(random), Horizon.DAY))
                .filter(gain -> gain.isReal() || gain.isRealLoss())
                .count();

        assertThat(toldApart).isBetween(3L, 22L);
    }

    @Test
    void aFewHoursProveNothing() {
        LossGain gain = LossGain.of(new double[] {1, 1, 1}, new double[] {2, 2, 2}, Horizon.HOUR);

        assertThat(gain.share()).isEqualTo(0.5);
        assertThat(gain.isReal()).isFalse();
    }
}
