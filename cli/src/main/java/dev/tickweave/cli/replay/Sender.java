package dev.tickweave.cli.replay;

import dev.tickweave.cli.pipeline.PipelineSession;
import dev.tickweave.cli.streams.TimeOrder;
import dev.tickweave.cli.terminal.Terminal;
import dev.tickweave.cli.terminal.TimeLeft;
import dev.tickweave.core.kafka.EnricherDrain;
import dev.tickweave.core.kafka.Topics;
import java.util.List;

/** Sends a playlist to Kafka. */
public final class Sender {
    private static final int RECORDS_PER_PROGRESS = 4_096;

    private final PipelineSession pipeline;
    private final Terminal terminal;
    private final TimeLeft timeLeft = new TimeLeft();
    private long sent;
    private boolean tradesAhead;

    public Sender(PipelineSession pipeline, Terminal terminal) {
        this.pipeline = pipeline;
        this.terminal = terminal;
    }

    /** Returns once the broker has every record. */
    public void send(Playlist playlist) {
        long total = playlist.records();
        try (TopicOutput topics = new TopicOutput(pipeline, playlist.declaredTopics(), playlist.adviceOnRepeating());
                TimeOrder articles = TimeOrder.ofArticles(topics::send)) {
            playlist.play(
                    record -> {
                        if (record.candle() != null && tradesAhead) {
                            awaitTrades();
                        }
                        tradesAhead |= record.topic().equals(Topics.TRADES);
                        articles.accept(record);
                        count(total);
                    },
                    () -> {
                        articles.finish();
                        topics.flush();
                    });
            topics.remark().ifPresent(terminal::say);
        }
        if (sent != total) {
            terminal.say("A file changed during the replay: " + Terminal.count(sent, "record") + " sent, " + total
                    + " checked");
        }
    }

    /** Candles travel on another topic, and would overtake the trades that they are to be compared with. */
    private void awaitTrades() {
        new EnricherDrain(pipeline.kafka())
                .await(
                        List.of(Topics.TRADES),
                        false,
                        left -> terminal.progress(() -> "Enriching: " + Terminal.count(left, "record") + " to go"));
        tradesAhead = false;
    }

    private void count(long total) {
        if (++sent % RECORDS_PER_PROGRESS == 0) {
            terminal.progress(() -> "Sending " + Terminal.count(total, "record") + ": "
                    + timeLeft.describe((double) sent / (double) total));
        }
    }
}
