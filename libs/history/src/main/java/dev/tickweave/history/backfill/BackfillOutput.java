package dev.tickweave.history.backfill;

import dev.tickweave.recordings.TopicRecord;

/** Where a backfill puts its records, and what it has to say. */
public interface BackfillOutput {
    void send(TopicRecord record);

    /** Returns once the broker has every record that was sent. */
    void flush();

    void say(String message);

    /** Tells what share of the work named is done, from 0 to 1. */
    void progress(String work, double share);
}
