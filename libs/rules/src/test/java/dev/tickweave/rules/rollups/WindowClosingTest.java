package dev.tickweave.rules.rollups;

import static dev.tickweave.rules.rollups.RollupRig.NOON;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tickweave.core.table.Tables;
import dev.tickweave.core.time.Micros;
import java.util.List;
import org.junit.jupiter.api.Test;

/** When windows close, and what becomes of a record that comes after that. */
class WindowClosingTest {
    private static final String STATS = "country_stats";

    private final RollupRig rig = new RollupRig(RollupRig.example("flights"));

    @Test
    void windowClosesOnceEveryPartitionIsPastItsLateness() {
        send(0, 10).commit();
        send(0, 180);
        send(1, 180);
        send(2, 179).commit();
        assertThat(counts()).isEmpty();

        send(2, 180).commit();
        assertThat(counts()).containsExactly(NOON + " 1");
    }

    @Test
    void partitionThatIsBehindHoldsWindowsOpenHoweverLongAndAcrossARestart() {
        rig.stall("flights", 1, true);
        send(1, 20);
        send(0, 10);
        send(0, 3_000).after(3_600).restart().after(3_600);
        assertThat(counts()).isEmpty();

        rig.stall("flights", 1, false).after(11);
        assertThat(counts()).containsExactly(NOON + " 2");
        assertThat(rig.rows.of(Tables.DEAD_LETTERS)).isEmpty();
    }

    @Test
    void burstAfterALongSilenceGetsTimeToReachEveryPartition() {
        rig.after(600);
        send(0, 10);
        send(0, 3_000).after(9);
        send(1, 20).after(11);

        assertThat(counts()).containsExactly(NOON + " 2");
    }

    @Test
    void partitionOfNothingButRefusedRecordsHoldsNothingBack() {
        rig.send("flights", 1, "not json");
        send(0, 10);
        send(0, 180).after(11);

        assertThat(counts()).containsExactly(NOON + " 1");
    }

    @Test
    void quietStreamClosesAtThePaceOfTheWallClockAndThenKeepsNoPanes() {
        send(0, 10).after(169);
        assertThat(counts()).isEmpty();
        assertThat(rig.after(1).table(STATS, "flight_count")).containsExactly("1");

        rig.after(86_400);
        assertThat(rig.table("country_anomalies", "total_observations")).hasSize(5);
        assertThat(rig.stateEntries())
                .as("each rollup's position and last closed window")
                .isEqualTo(4);

        send(0, 600).flush(true);
        assertThat(rig.rows.of(Tables.DEAD_LETTERS))
                .as("the clock stopped at the last open window")
                .isEmpty();
    }

    @Test
    void recordFromAFastClockMakesNothingLate() {
        rig.nowMicros = NOON + 30 * Micros.SECOND;
        send(0, 290).after(11);
        send(0, 40).flush(true);

        assertThat(rig.rows.of(Tables.DEAD_LETTERS)).isEmpty();
    }

    @Test
    void lateRecordIsInTheCleanTableCountedRecordedAndStillInItsOpenWindows() {
        send(0, 10);
        send(0, 480).after(11).restart();
        send(2, 15).flush(true);

        assertThat(rig.table("flights", "timestamp")).hasSize(3);
        assertThat(counts()).contains(NOON + " 1");
        assertThat(rig.table("country_anomalies", "total_observations").subList(0, 5))
                .containsExactly("1", "1", "2", "2", "2");
        assertThat(rig.rows.of(Tables.DEAD_LETTERS, "topic partition offset code item reason"))
                .containsExactlyInAnyOrder(
                        "flights 2 0 too_late country_stats too late for country_stats, whose windows up to 2025-03-01T12:06:00Z had closed",
                        "flights 2 0 too_late country_anomalies too late for country_anomalies, whose windows up to"
                                + " 2025-03-01T12:02:00Z had closed; it counts in those still open");
        assertThat(rig.rows.of(Tables.DEAD_LETTERS, "payload")).allMatch(payload -> payload.contains("12:00:15Z"));
        assertThat(rig.meters.counter("tickweave.late_records", "rollup", STATS).count())
                .isEqualTo(1);
    }

    @Test
    void formingRowsComeEveryFiveSecondsAndOnlyWhenChanged() {
        send(0, 10).commit();
        send(0, 11).after(4);
        int first = rig.rows.forming("window_start").size();
        assertThat(first).as("one tumbling and five sliding windows").isEqualTo(6);

        assertThat(rig.after(1).after(5).rows.forming("window_start")).hasSize(2 * first);
        assertThat(counts()).isEmpty();
    }

    @Test
    void flushWritesOpenWindowsOnceAndALaterRecordRevisesThemWithoutASecondAlert() {
        rig.send("flights", 0, flight(10).replace("9000", "13000")).flush(true);
        assertThat(rig.acknowledgements).hasSize(RollupTask.COUNT).doesNotHaveDuplicates();
        assertThat(rig.restart().flush(true).closedRows).isEqualTo(6);

        send(1, 20).after(3_600);

        assertThat(counts()).containsExactly(NOON + " 2");
        assertThat(rig.rows.of(Tables.ALERTS, "alert_type symbol threshold value live"))
                .hasSize(5)
                .containsOnly("country_anomalies Chile 0.1 1.0 false");
        assertThat(rig.stateEntries())
                .as("each rollup's two positions and last closed window")
                .isEqualTo(6);
    }

    @Test
    void alertOfAWindowThatClosesOnTimeIsLive() {
        rig.nowMicros = NOON + 10 * Micros.SECOND;
        rig.send("flights", 0, flight(10).replace("9000", "-101")).after(410);

        assertThat(rig.rows.of(Tables.ALERTS, "live evidence"))
                .singleElement()
                .asString()
                .startsWith("true {\"summary\":\"Chile: anomaly_rate is 1, above 0.1\"");
    }

    @Test
    void shipmentThatMeetsAnotherFileWaitsForItsRollup() {
        send(0, 10).admit().restart(RollupRig.example("trending")).commit();

        rig.restart(RollupRig.example("flights")).flush(true).restart().flush(true);

        assertThat(counts()).containsExactly(NOON + " 1");
    }

    private RollupRig send(int partition, long second) {
        return rig.send("flights", partition, flight(second));
    }

    private static String flight(long second) {
        return "{'icao24':'a','origin_country':'Chile','altitude':9000,'on_ground':false,'timestamp':'"
                + Micros.toIso(NOON + second * Micros.SECOND) + "'}";
    }

    private List<String> counts() {
        return rig.table(STATS, "window_start flight_count");
    }
}
