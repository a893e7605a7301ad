package dev.tickweave.polling;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tickweave.polling.PollFailure.Kind;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PaceTest {
    private static final Outcome GOOD = new Outcome(true, 1, null, List.of(), null);

    @Test
    void passingFaultIsRetriedLongBeforeADailyPollIsDue() {
        Pace pace = new Pace(Duration.ofDays(1));
        assertThat(waits(pace, Kind.PASSING, 3)).containsExactly(15L, 30L, 60L);
        assertThat(waits(pace, Kind.PASSING, 100)).last().isEqualTo(86_400L);
        assertThat(pace.after(GOOD)).isEqualTo(Duration.ofDays(1));
        assertThat(waits(pace, Kind.BROKER, 1)).containsExactly(15L);
    }

    @Test
    void wrongKeyWaitsForTheInterval() {
        assertThat(waits(new Pace(Duration.ofHours(1)), Kind.LASTING, 2)).containsExactly(3_600L, 3_600L);
    }

    @Test
    void spentQuotaSlowsPollsDownToOneAnHour() {
        assertThat(waits(new Pace(Duration.ofMinutes(15)), Kind.RATE_LIMITED, 4))
                .containsExactly(900L, 1_800L, 3_600L, 3_600L);
    }

    private static List<Long> waits(Pace pace, Kind kind, int polls) {
        return Stream.generate(() ->
                        pace.after(Outcome.failed(new PollFailure(kind, "why"))).toSeconds())
                .limit(polls)
                .toList();
    }
}
