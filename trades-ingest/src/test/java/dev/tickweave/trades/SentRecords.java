package dev.tickweave.trades;

import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.market.TickJson;
import dev.tickweave.core.market.Trade;
import dev.tickweave.core.signal.Signal;
import dev.tickweave.core.signal.SignalJson;
import dev.tickweave.trades.publishing.SendBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;

/** An send buffer that keeps what it is given. */
public final class SentRecords implements SendBuffer {
    private final List<ProducerRecord<byte[], byte[]>> records = Collections.synchronizedList(new ArrayList<>());

    @Override
    public void send(ProducerRecord<byte[], byte[]> record) {
        records.add(record);
    }

    @Override
    public void offer(ProducerRecord<byte[], byte[]> record) {
        send(record);
    }

    public List<Trade> trades() {
        return values(Topics.TRADES)
                .map(value -> (Trade) TickJson.read(value).tick())
                .toList();
    }

    public List<Signal> signals() {
        return values(Topics.SIGNALS).map(SignalJson::read).toList();
    }

    private Stream<byte[]> values(String topic) {
        return List.copyOf(records).stream()
                .filter(record -> record.topic().equals(topic))
                .map(ProducerRecord::value);
    }
}
