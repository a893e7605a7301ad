package dev.tickweave.trades.publishing;

import org.apache.kafka.clients.producer.ProducerRecord;

/** A bounded buffer of records on their way to Kafka. Safe for any thread; each thread's records keep their order. */
public interface SendBuffer {
    /** Waits for room. */
    void send(ProducerRecord<byte[], byte[]> record);

    /** Gives up if there is no room. */
    void offer(ProducerRecord<byte[], byte[]> record);
}
