package dev.tickweave.cli.replay;

import dev.tickweave.cli.pipeline.PipelineSession;
import dev.tickweave.cli.terminal.Terminal;
import dev.tickweave.cli.terminal.TimeLeft;

/** Sends a playlist to Kafka. */
public final class Sender {
    private static final int RECORDS_PER_PROGRESS = 4_096;

    private final PipelineSession pipeline;
    private final Terminal terminal;
    private final TimeLeft timeLeft = new TimeLeft();
    private long sent;

    public Sender(PipelineSession pipeline, Terminal terminal) {
        this.pipeline = pipeline;
        this.terminal = terminal;
    }

    /** Returns once the broker has every record. */
    public void send(Playlist playlist) {
        long total = playlist.records();
        try (TopicOutput topics = new TopicOutput(pipeline, playlist.declaredTopics(), playlist.adviceOnRepeating())) {
            playlist.play(
                    record -> {
                        topics.send(record);
                        count(total);
                    },
                    topics::flush);
            topics.remark().ifPresent(terminal::say);
        }
        if (sent != total) {
            terminal.say("A file changed during the replay: " + Terminal.count(sent, "record") + " sent, " + total
                    + " checked");
        }
    }

    private void count(long total) {
        if (++sent % RECORDS_PER_PROGRESS == 0) {
            terminal.progress(() -> "Sending " + Terminal.count(total, "record") + ": "
                    + timeLeft.describe((double) sent / (double) total));
        }
    }
}
