package dev.tickweave.cli.replay;

import dev.tickweave.cli.pipeline.PipelineSession;
import dev.tickweave.cli.streams.PacedTopics;
import dev.tickweave.core.candle.ReportedCandle;
import dev.tickweave.core.kafka.BrokerException;
import dev.tickweave.history.backfill.StoredReports;
import dev.tickweave.lake.LakeReader;
import dev.tickweave.lake.LakeSettings;
import dev.tickweave.recordings.TopicRecord;
import java.util.List;
import java.util.Optional;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.jspecify.annotations.Nullable;

/** Sends records to Kafka, with candles in batches. The first record that the broker refuses ends the run. */
public final class TopicOutput implements AutoCloseable {
    private final KafkaProducer<byte[], byte[]> producer;
    private final PacedTopics declared;
    private final StoredReports stored;
    private final CandleBatches candles;
    private final String advice;
    private volatile @Nullable Exception firstFailure;

    /** {@code advice} is what to tell the user after a failure. */
    public TopicOutput(PipelineSession pipeline, List<String> declaredTopics, String advice) {
        LakeSettings lake = LakeSettings.from(pipeline.settings());
        this.advice = advice;
        producer = pipeline.kafka().newProducer();
        declared = new PacedTopics(pipeline.kafka(), declaredTopics, producer);
        stored = new StoredReports(() -> LakeReader.open(lake));
        candles = new CandleBatches(stored, this::produce);
    }

    /** The lake's reported candles, and those sent here. */
    public StoredReports stored() {
        return stored;
    }

    public void send(TopicRecord record) {
        ReportedCandle candle = record.candle();
        if (candle == null) {
            produce(declared.admit(record));
        } else {
            candles.add(candle);
        }
    }

    /** Returns once the broker has every record. */
    public void flush() {
        candles.flush();
        producer.flush();
        throwIfFailed();
    }

    /** What the user should hear about the records sent. */
    public Optional<String> remark() {
        return candles.remark();
    }

    @Override
    public void close() {
        try (producer;
                declared;
                stored) {}
    }

    private void produce(ProducerRecord<byte[], byte[]> record) {
        throwIfFailed();
        var unused = producer.send(record, this::acknowledged);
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
