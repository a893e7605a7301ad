package dev.tickweave.cli.replay;

import dev.tickweave.cli.pipeline.PipelineSession;
import dev.tickweave.cli.streams.PacedTopics;
import dev.tickweave.cli.terminal.Terminal;
import dev.tickweave.core.candle.ReportedCandle;
import dev.tickweave.core.kafka.BrokerException;
import dev.tickweave.core.kafka.KafkaSettings;
import dev.tickweave.history.backfill.StoredReports;
import dev.tickweave.lake.LakeReader;
import dev.tickweave.lake.LakeSettings;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.jspecify.annotations.Nullable;

/** Sends a playlist to Kafka. */
public final class Sender {
    private static final int RECORDS_PER_PROGRESS = 4_096;

    private final KafkaSettings kafka;
    private final LakeSettings lake;
    private final Terminal terminal;
    private volatile @Nullable Exception firstFailure;
    private long sent;
    private String advice = "";

    public Sender(PipelineSession pipeline, Terminal terminal) {
        this.kafka = pipeline.kafka();
        this.lake = LakeSettings.from(pipeline.settings());
        this.terminal = terminal;
    }

    /** Returns once the broker has every record. */
    public void send(Playlist playlist) {
        long total = playlist.records();
        advice = playlist.adviceOnRepeating();
        try (KafkaProducer<byte[], byte[]> producer = kafka.newProducer();
                PacedTopics declared = new PacedTopics(kafka, playlist.declaredTopics(), producer);
                StoredReports stored = new StoredReports(() -> LakeReader.open(lake))) {
            CandleBatches candles = new CandleBatches(stored, batch -> send(producer, batch));
            playlist.play(
                    record -> {
                        ReportedCandle candle = record.candle();
                        if (candle == null) {
                            send(producer, declared.admit(record));
                        } else {
                            candles.add(candle);
                        }
                        count(total);
                    },
                    () -> {
                        candles.flush();
                        producer.flush();
                        throwIfFailed();
                    });
            candles.remark().ifPresent(terminal::say);
        }
        if (sent != total) {
            terminal.say("A file changed during the replay: " + Terminal.count(sent, "record") + " sent, " + total
                    + " checked");
        }
    }

    private void send(KafkaProducer<byte[], byte[]> producer, ProducerRecord<byte[], byte[]> record) {
        throwIfFailed();
        var unused = producer.send(record, this::acknowledged);
    }

    private void count(long total) {
        if (++sent % RECORDS_PER_PROGRESS == 0) {
            terminal.progress(
                    () -> "Sending: " + 100 * sent / Math.max(total, sent) + "% of " + Terminal.count(total, "record"));
        }
    }

    private void acknowledged(RecordMetadata where, @Nullable Exception failure) {
        if (failure != null && firstFailure == null) {
            firstFailure = failure;
        }
    }

    private void throwIfFailed() {
        Exception failure = firstFailure;
        if (failure != null) {
            throw new BrokerException("Kafka did not take a record: " + failure.getMessage() + ". " + advice, failure);
        }
    }
}
