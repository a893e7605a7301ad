package dev.tickweave.sink.reading;

import dev.tickweave.core.kafka.BrokerException;
import dev.tickweave.core.table.DeadLetter;
import dev.tickweave.core.table.RowBatchBuilder;
import dev.tickweave.core.table.Tables;
import io.smallrye.mutiny.TimeoutException;
import io.smallrye.reactive.messaging.MutinyEmitter;
import jakarta.inject.Singleton;
import java.time.Duration;
import org.apache.kafka.common.KafkaException;
import org.eclipse.microprofile.reactive.messaging.Channel;

/** Sends dead letters to their table's topic, from where every store takes them like any other rows. */
@Singleton
public final class DeadLetterSender {
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    private final MutinyEmitter<byte[]> emitter;

    DeadLetterSender(@Channel("dead-letters") MutinyEmitter<byte[]> emitter) {
        this.emitter = emitter;
    }

    /** Returns once Kafka has the letter. */
    void send(DeadLetter letter) {
        try {
            emitter.send(new RowBatchBuilder(Tables.DEAD_LETTERS)
                            .add(letter.toRow())
                            .toBytes())
                    .await()
                    .atMost(PATIENCE);
        } catch (TimeoutException | KafkaException e) {
            throw new BrokerException("Kafka failed while taking a dead letter: " + e, e);
        }
    }
}
