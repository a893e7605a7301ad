package dev.tickweave.cli.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.tickweave.cli.terminal.Failure;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;

class VitalsTest {
    private static final Duration LIMIT = Duration.ofSeconds(45);
    private static final Pulse SILENT = new Pulse.Silent();

    private Vitals vitals = new Vitals(LIMIT, /* startIsBounded= */ true);

    @Test
    void aProcessThatStopsAnsweringIsReplacedAtTheLimitEveryTime() {
        assertThat(remedies(184, second -> second % 46 == 1 ? reader(0, 0) : SILENT))
                .containsExactly("46 REPLACE", "92 REPLACE", "138 REPLACE", "184 REPLACE");
    }

    @Test
    void troubleShowsBeforeTheReplacementAndEndsWithAnAnswer() {
        vitals.note(reader(0, 0), Duration.ZERO);

        assertThat(vitals.note(SILENT, Duration.ofSeconds(22))).isEmpty();
        assertThat(vitals.note(SILENT, Duration.ofSeconds(1)))
                .contains(new Vitals.Trouble("has not answered for 23 s", Vitals.Remedy.WAIT));
        assertThat(vitals.note(reader(0, 0), Duration.ofSeconds(1))).isEmpty();
    }

    @Test
    void aStageThatNeverGetsOnHasTwiceAsLongEachTimeAndIsThenGivenUp() {
        assertThat(remedies(318, second -> reader(second, 7)))
                .containsExactly("46 REPLACE", "137 REPLACE", "318 GIVE_UP");
    }

    @Test
    void aSpellOfWorkForgivesEarlierReplacements() {
        assertThat(remedies(245, second -> reader(5, second > 46 && second < 200 ? second : 0)))
                .containsExactly("46 REPLACE", "245 REPLACE");
    }

    @Test
    void aStageThatIsIdleSlowOrFallingBehindIsLeftAlone() {
        assertThat(remedies(600, second -> reader(0, 7))).isEmpty();
        assertThat(remedies(600, second -> reader(1_000 - second / 40, 7))).isEmpty();
        assertThat(remedies(600, second -> reader(second, second / 40))).isEmpty();
    }

    @Test
    void aStoreMayKeepRowsForItsCommitIntervalWhileAnotherMayNot() {
        Pulse.Reader lake = new Pulse.Reader(9, 1, Duration.ofMinutes(30));
        Pulse.Reader postgres = new Pulse.Reader(9, 1, Duration.ZERO);

        assertThat(remedies(1_846, second -> new Pulse.Answered(Map.of("lake", lake))))
                .containsExactly("1846 REPLACE");
        vitals = new Vitals(LIMIT, /* startIsBounded= */ true);
        assertThat(remedies(46, second -> new Pulse.Answered(Map.of("lake", lake, "postgres", postgres))))
                .containsExactly("46 REPLACE");
    }

    @Test
    void timeWithoutABrokerCountsAgainstNoStage() {
        assertThat(remedies(600, second -> second % 40 == 0 ? new Pulse.Excused() : reader(5, 7)))
                .isEmpty();
    }

    @Test
    void aStageMustStartInTimeButAServerMayRecoverForAsLongAsItTakes() {
        assertThat(remedies(100, second -> SILENT)).containsExactly("75 REPLACE");
        vitals = new Vitals(LIMIT, /* startIsBounded= */ false);
        assertThat(remedies(3_600, second -> SILENT)).isEmpty();
    }

    @Test
    void aDrainInWhichNothingMovesEndsWithTheCause() {
        DrainDeadline deadline =
                new DrainDeadline(Duration.ofMillis(50), () -> OptionalLong.of(7), () -> "REBALANCING");

        await().pollInSameThread()
                .untilAsserted(() -> assertThatThrownBy(() -> deadline.check(3))
                        .isInstanceOf(Failure.class)
                        .hasMessageContaining("3 records to go: REBALANCING"));
    }

    /** With a look every second. */
    private List<String> remedies(int seconds, IntFunction<Pulse> pulses) {
        List<String> remedies = new ArrayList<>();
        for (int second = 1; second <= seconds; second++) {
            Vitals.Remedy remedy = vitals.note(pulses.apply(second), Duration.ofSeconds(1))
                    .map(Vitals.Trouble::remedy)
                    .orElse(Vitals.Remedy.WAIT);
            if (remedy != Vitals.Remedy.WAIT) {
                remedies.add(second + " " + remedy);
            }
        }
        return remedies;
    }

    private static Pulse reader(long waiting, long commits) {
        return new Pulse.Answered(Map.of("enricher", new Pulse.Reader(waiting, commits, Duration.ZERO)));
    }
}
