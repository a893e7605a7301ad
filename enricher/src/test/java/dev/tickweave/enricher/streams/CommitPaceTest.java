package dev.tickweave.enricher.streams;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class CommitPaceTest {
    private long millis;
    private final CommitPace pace = new CommitPace(() -> millis * 1_000_000);

    @Test
    void quickCommitIsFollowedByTheNextPunctuationAndASlowOneByATimeForRecords() {
        commitTaking(95);
        millis += 5;
        assertThat(pace.mayCommit()).isTrue();

        commitTaking(300);
        assertThat(pace.mayCommit()).isFalse();
        millis += 100;
        assertThat(pace.mayCommit()).isTrue();
    }

    @Test
    void tasksShareTheTimeOfOneTransactionAndTheNextHasItsOwn() {
        pace.note(0, 0);
        millis += 2_000;
        pace.committed();
        assertThat(pace.hasTime()).isTrue();
        millis += 2_000;
        assertThat(pace.hasTime()).isFalse();

        commitTaking(10);
        assertThat(pace.hasTime()).isTrue();
    }

    private void commitTaking(long duration) {
        pace.committed();
        millis += duration;
        pace.note(0, 0);
    }
}
