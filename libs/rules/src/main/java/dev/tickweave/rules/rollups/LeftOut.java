package dev.tickweave.rules.rollups;

import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.core.table.DeadLetter;
import dev.tickweave.rules.task.Input;
import dev.tickweave.rules.task.Outbox;

/** Dead letters of declared streams. Each names its table, as one record can be left out of several. */
final class LeftOut {
    private LeftOut() {}

    static void record(Outbox outbox, Input input, String table, RefusedException cause) {
        DeadLetter letter = input.refused(cause);
        outbox.deadLetter(new DeadLetter(
                letter.topic(),
                letter.partition(),
                letter.offset(),
                letter.kafkaMillis(),
                table,
                letter.refusal(),
                letter.reason(),
                letter.payload()));
    }
}
